package org.evo4j.cli.outbox;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.evo4j.Identifier;
import org.evo4j.cli.option.HistoryRule;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.ReceiptsOption;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.token.TokenOperation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j pay}. */
@Command(
        description = {
            "Pay credits or a token to identities, names and Platform addresses, each payment exactly once.",
            "After a crash, run it again with the same input: a key that was done before gives its earlier result."
        },
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  evo4j pay --dry-run march.csv    # with the header key,to,amount, and a profile",
            "  evo4j pay --network devnet.json --identity $ID --key-file transfer.wif \\",
            "      --outbox outbox.db --sole-writer <<'END'",
            "  {\"key\":\"invoice-1\",\"to\":\"<an identity's id>\",\"amount\":150000000}",
            "  {\"key\":\"invoice-2\",\"to\":\"tdash1...\",\"amount\":\"0.25 DASH\"}",
            "  {\"key\":\"invoice-3\",\"to\":\"alice.dash\",\"amount\":5000000}",
            "  END"
        })
public final class PayCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "0..1", paramLabel = "INPUT", description = Input.HELP)
    @Nullable
    Path input;

    @Mixin
    NetworkOptions network;

    @Mixin
    SignOptions sign;

    @Mixin
    DeliveryOptions delivering;

    @Option(
            names = "--token",
            paramLabel = "ID",
            description =
                    "Pay this token, not credits. An amount is whole indivisible units, or such as \"1.5 tokens\".")
    @Nullable
    Identifier tokenId;

    @Mixin
    SoleWriterOptions soleWriter;

    @Mixin
    ReceiptsOption receipts;

    @Option(
            names = "--dry-run",
            description =
                    "Check every line, and print the count, the total and the least fees. Nothing is stored or sent.")
    boolean dryRun;

    public PayCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        WriteOptions options = soleWriter.applyTo(sign.writeOptions());
        Author author = sign.author(terminal, network::network);

        try (Input lines = new Input(terminal, input);
                PlatformClient client =
                        receipts.applyTo(network.client(terminal)).build()) {
            if (!dryRun) {
                lines.countIfStopped();
            }
            Payments payments =
                    new Payments(client, Optional.ofNullable(tokenId).map(client.tokens()::type));
            AuthorKeys.require(client, author, payments.keyRule());
            if (dryRun) {
                return new DryRun(terminal, client, payments, author.id(), delivering.store)
                        .run(lines.records(payments.columns()))
                        .code();
            }
            payments.token()
                    .ifPresentOrElse(
                            token -> HistoryRule.require(token, TokenOperation.TRANSFER, options),
                            () -> soleWriter.require(client));
            receipts.requireWritable();
            try (Delivery delivery = delivering.openForInput(
                    terminal, network, client, List.of(author), soleWriter.declared(List.of(author)))) {
                PaymentWrites writes =
                        new PaymentWrites(terminal, client, delivery.outbox(), payments, author.id(), options);
                return delivery.feed(lines, payments.columns(), writes::read, status -> {
                            receipts.keep(status, terminal);
                            delivery.print(status);
                        })
                        .code();
            }
        }
    }
}
