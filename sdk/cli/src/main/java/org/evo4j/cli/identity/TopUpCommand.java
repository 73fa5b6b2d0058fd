package org.evo4j.cli.identity;

import java.util.List;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.option.KeyOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.outbox.SoleWriterOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Chain;
import org.evo4j.keys.Wallet;
import org.evo4j.outbox.Write;
import org.evo4j.write.IdentityRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j identity top-up}. */
@Command(
        description = "Pay an identity from a wallet's addresses, exactly once.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j identity top-up ID --network testnet --credits '0.1 DASH' --key march \\",
            "      --outbox outbox.db --sole-writer --mnemonic-file words.txt"
        })
final class TopUpCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "ID", description = "The identity.")
    Identifier id;

    @Mixin
    CreditsOption credits;

    @Mixin
    KeyOption key;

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

        Wallet wallet = words.wallet(terminal, Chain.of(network.network()));
        try (PlatformClient client = network.client(terminal).build()) {
            soleWriter.require(client);
            if (client.identityKeys(id).isEmpty()) {
                throw new Evo4jException("there is no identity " + id + " on " + client.network());
            }
            Funding funding = new Funding(WalletSearch.of(client, wallet), wallet);
            List<Author> authors = funding.authors();
            IdentityRequest request = new IdentityRequest.TopUp(id, credits.amount);
            try (Delivery delivery =
                    delivering.open(terminal, network, client, authors, soleWriter.declared(authors))) {
                // A stored write keeps its address. Submitting it again shows whether the key stands for this request.
                Write write = delivery.outbox()
                        .status(key.name())
                        .map(stored -> Write.of(request, stored.identityId()))
                        .orElseGet(() -> funding.pay(request, delivery));
                return delivery.print(delivery.submit(
                                key.name(), write.withOptions(soleWriter.applyTo(WriteOptions.defaults()))))
                        .code();
            }
        } finally {
            wallet.wipe();
        }
    }
}
