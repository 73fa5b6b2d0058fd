package org.evo4j.cli.identity;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.WalletSearch.OwnIdentity;
import org.evo4j.identity.Chain;
import org.evo4j.identity.IdentityKey;
import org.evo4j.keys.Wallet;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.write.IdentityRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j identity create}. */
@Command(
        description = {
            "Create an identity with the keys of a wallet's words, and credits from its addresses.",
            "Run again, it gives the same identity."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j identity create --network testnet --credits '0.1 DASH' \\",
            "      --outbox outbox.db --mnemonic-file words.txt"
        })
final class CreateCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Mixin
    CreditsOption credits;

    @Option(
            names = "--account",
            paramLabel = "A",
            description = "Which of the wallet's identities to create. Default: 0, the first.")
    int account;

    @Mixin
    WordsOptions words;

    @Mixin
    DeliveryOptions delivering;

    CreateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        Wallet wallet = words.wallet(terminal, Chain.of(network.network()));
        try (PlatformClient client = network.client(terminal).build()) {
            List<IdentityKey> keys = Arguments.checked(() -> wallet.newIdentityKeys(account));
            WalletSearch search = WalletSearch.of(client, wallet);
            Funding funding = new Funding(search, wallet);
            try (Delivery delivery = delivering.open(
                    terminal, network, client, funding.authors(wallet.identitySigners(account)), List.of())) {
                String key = liveKey(
                        delivery.outbox(), "identity-" + keys.get(0).data().toHex());
                Optional<OwnIdentity> existing =
                        delivery.outbox().status(key).isEmpty() ? search.identity(account) : Optional.empty();
                if (existing.isPresent()) {
                    terminal.say("The identity exists already, so nothing is spent.");
                    terminal.result(new TreeMap<>(
                            Map.of("identityId", existing.get().identity().id(), "outcome", "committed")));
                    return Exit.DONE.code();
                }
                return print(
                        delivery.once(
                                key, () -> funding.pay(new IdentityRequest.Create(keys, credits.amount), delivery)),
                        delivery);
            }
        } finally {
            wallet.wipe();
        }
    }

    /** An attempt that has ended without an identity leaves the next its own key. Nodes let only one identity have these keys. */
    private static String liveKey(Outbox outbox, String prefix) {
        return IntStream.iterate(1, attempt -> attempt + 1)
                .mapToObj(attempt -> prefix + "-" + attempt)
                .filter(key -> outbox.status(key)
                        .filter(status -> List.of(WriteState.FAILED, WriteState.REJECTED, WriteState.ABANDONED)
                                .contains(status.state()))
                        .isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private int print(WriteStatus status, Delivery delivery) {
        Map<String, Object> json = delivery.json(status);
        Object id = json.remove("newIdentityId");
        if (status.state() == WriteState.COMMITTED && id != null) {
            json.put("identityId", id);
        }
        terminal.result(json);
        return delivery.exitOf(status).code();
    }
}
