package org.evo4j.cli.identity;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.KeyOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.WalletSearch.OwnIdentity;
import org.evo4j.identity.Chain;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.keys.Wallet;
import org.evo4j.outbox.KeyConflictException;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.write.IdentityRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j identity keys}. */
@Command(
        description = "Add keys from a wallet's words to one of its identities, or disable keys.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j identity keys ID --network testnet --add transfer --disable 3 \\",
            "      --key new-transfer-key --outbox outbox.db --mnemonic-file words.txt"
        })
final class UpdateKeysCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "ID", description = "The identity.")
    Identifier id;

    @Option(names = "--add", paramLabel = "KIND", description = "A new key: ${COMPLETION-CANDIDATES}. May be repeated.")
    List<NewKey> add = new ArrayList<>();

    @Option(names = "--disable", paramLabel = "KEY_ID", description = "A key to disable for ever. May be repeated.")
    List<Long> disable = new ArrayList<>();

    @Mixin
    KeyOption key;

    @Mixin
    WordsOptions words;

    @Mixin
    DeliveryOptions delivering;

    enum NewKey {
        MASTER(Purpose.AUTHENTICATION, SecurityLevel.MASTER),
        CRITICAL(Purpose.AUTHENTICATION, SecurityLevel.CRITICAL),
        HIGH(Purpose.AUTHENTICATION, SecurityLevel.HIGH),
        MEDIUM(Purpose.AUTHENTICATION, SecurityLevel.MEDIUM),
        TRANSFER(Purpose.TRANSFER, SecurityLevel.CRITICAL),
        ENCRYPTION(Purpose.ENCRYPTION, SecurityLevel.MEDIUM),
        DECRYPTION(Purpose.DECRYPTION, SecurityLevel.MEDIUM);

        final Purpose purpose;
        final SecurityLevel level;

        NewKey(Purpose purpose, SecurityLevel level) {
            this.purpose = purpose;
            this.level = level;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    UpdateKeysCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        if (add.isEmpty() && disable.isEmpty()) {
            throw new UsageException("give --add or --disable; evo4j identity get shows the keys");
        }
        Wallet wallet = words.wallet(terminal, Chain.of(network.network()));
        try (PlatformClient client = network.client(terminal).build()) {
            OwnIdentity own = WalletSearch.of(client, wallet).identities().stream()
                    .filter(each -> each.identity().id().equals(id))
                    .findFirst()
                    .orElseThrow(() -> new Evo4jException(
                            "identity " + id + " is not among those of these words; evo4j identity list shows them"));
            try (Delivery delivery = delivering.open(terminal, network, client, List.of(own.author()), List.of())) {
                return delivery.print(submit(delivery, wallet, own)).code();
            }
        } finally {
            wallet.wipe();
        }
    }

    /** A write that has run has changed which ids are next. So for a stored key each first id is tried, and only this same change matches. */
    private WriteStatus submit(Delivery delivery, Wallet wallet, OwnIdentity own) {
        long next = own.identity().publicKeys().stream()
                        .mapToLong(IdentityKey::id)
                        .max()
                        .orElse(-1)
                + 1;
        boolean stored = delivery.outbox().status(key.name()).isPresent();
        for (long first = stored ? Math.min(next, Wallet.KEYS_PER_IDENTITY - add.size()) : next; ; first--) {
            try {
                return delivery.submit(
                        key.name(),
                        Write.of(new IdentityRequest.UpdateKeys(newKeys(wallet, own.account(), first), disable), id));
            } catch (KeyConflictException another) {
                if (first <= 0) {
                    throw another;
                }
            }
        }
    }

    private List<IdentityKey> newKeys(Wallet wallet, int account, long first) {
        return Arguments.checked(() -> IntStream.range(0, add.size())
                .mapToObj(i -> wallet.identityKey(
                        account,
                        (int) Math.min(first + i, Wallet.KEYS_PER_IDENTITY),
                        add.get(i).purpose,
                        add.get(i).level))
                .toList());
    }
}
