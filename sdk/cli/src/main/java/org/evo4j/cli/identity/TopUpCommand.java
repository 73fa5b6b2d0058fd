package org.evo4j.cli.identity;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import org.jspecify.annotations.Nullable;
import java.util.concurrent.Callable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.LinkedHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HashMap;
import java.util.Set;
import java.util.Locale;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.Evo4jException;
import org.evo4j.DecodeException;
import org.evo4j.Network;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.Outcome;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.WalletSearch.OwnAddress;
import org.evo4j.client.WalletSearch.OwnIdentity;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Credits;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.Identity;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.keys.Wallet;
import org.evo4j.keys.KeyRole;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.outbox.WriteState;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;
import org.evo4j.write.WriteRequest;
import org.evo4j.value.Value;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.KeyRing;
import java.time.Instant;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.outbox.SoleWriterOptions;
import org.evo4j.cli.outbox.AuthorKeys;

/** {@code evo4j identity top-up}. */
@Command(description = "Pay an identity from a wallet's addresses, exactly once.", sortOptions = false, footerHeading = "%nExample:%n", footer = {"  evo4j identity top-up ID --network testnet --credits '0.1 DASH' --key march \\", "      --outbox outbox.db --sole-writer --mnemonic-file words.txt"})
final class TopUpCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

@Parameters(paramLabel = "ID", description = "The identity.")
Identifier id;

@Option(names = "--credits", required = true, paramLabel = "AMOUNT", converter = Amount.class, description = "How much: whole credits, or such as '0.25 DASH'.")
long credits;

@Option(names = "--key", required = true, paramLabel = "KEY", description = "Names this write and no other. The same key gives its earlier result, and never a second write.")
String key;

@Mixin
WordsOptions words;

@Mixin
DeliveryOptions delivering;

@Mixin
SoleWriterOptions soleWriter;


    TopUpCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        soleWriter.require();
        Wallet wallet = words.wallet(terminal, Chain.of(network.network()));
        try (PlatformClient client = network.client(terminal).build()) {
            if (client.identityKeys(id).isEmpty()) {
                throw new Evo4jException("there is no identity " + id + " on " + client.network());
            }
            Funding funding = new Funding(WalletSearch.of(client, wallet), wallet);
            List<Author> authors = funding.authors();
            IdentityRequest request = new IdentityRequest.TopUp(id, credits);
            try (Delivery delivery = delivering.open(terminal, client, authors, soleWriter.declared(authors))) {
                // A stored write keeps its address. Submitting it again shows whether the key stands for this request.
                Write write = delivery.outbox()
                        .status(key)
                        .map(stored -> Write.of(request, stored.identityId()))
                        .orElseGet(() -> funding.pay(request, delivery));
                return delivery.print(delivery.submit(key, write.withOptions(soleWriter.applyTo(WriteOptions.defaults())))).code();
            }
        } finally {
            wallet.wipe();
        }
    }
}
