package org.evo4j.cli.outbox;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Chain;
import org.evo4j.outbox.Write;
import org.evo4j.signing.KeyRule;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j pay}. */
@Command(
        description = {
            "Pay credits to identities and Platform addresses, each payment exactly once.",
            "After a crash, run it again with the same input: a key that was done before gives its earlier result."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j pay --network devnet.json --identity $ID --key-file transfer.wif \\",
            "      --outbox outbox.db --sole-writer <<'END'",
            "  {\"key\":\"invoice-1\",\"to\":\"<an identity's id>\",\"amount\":150000000}",
            "  {\"key\":\"invoice-2\",\"to\":\"tdash1...\",\"amount\":\"0.25 DASH\"}",
            "  END"
        })
public final class PayCommand implements Callable<Integer> {
    private final Terminal terminal;
    private final Set<Identifier> known = new HashSet<>();

    @Parameters(arity = "0..1", paramLabel = "INPUT", description = "A payment a line. Default: standard input.")
    @Nullable
    Path input;

    @Mixin
    NetworkOptions network;

    @Mixin
    SignOptions sign;

    @Mixin
    DeliveryOptions delivering;

    @Mixin
    SoleWriterOptions soleWriter;

    @Option(
            names = "--dry-run",
            description =
                    "Check every line, and print the count, the total and the least fees. Nothing is stored or sent.")
    boolean dryRun;

    public PayCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        WriteOptions options = soleWriter.applyTo(sign.writeOptions());
        Author author = sign.author(terminal, network::network);
        if (!dryRun) {
            soleWriter.require();
        }
        try (Lines lines = Lines.input(terminal, input);
                PlatformClient client = network.client(terminal).build()) {
            AuthorKeys.require(client, author, KeyRule.forPayments());
            if (dryRun) {
                return new DryRun(terminal, client, author.id(), delivering.store)
                        .run(lines, line -> parse(client, line))
                        .code();
            }
            try (Arrivals arrivals = new Arrivals(lines);
                    Delivery delivery =
                            delivering.open(terminal, client, List.of(author), soleWriter.declared(List.of(author)))) {
                Function<Line, Request> parser = line -> {
                    Payment payment = parse(client, line);
                    return new Request(
                            payment.key(),
                            Write.of(payment.request(), author.id()).withOptions(options));
                };
                return delivery.feed(arrivals, input, parser, delivery::print).code();
            }
        }
    }

    /** A mistyped recipient is refused here, so that its line can be corrected under the same key. */
    private Payment parse(PlatformClient client, Line line) {
        Payment payment = Payment.parse(line.object(), Chain.of(client.network()));
        payment.recipientId().filter(id -> !known.contains(id)).ifPresent(id -> {
            if (client.identityKeys(id).isEmpty()) {
                throw new DecodeException("there is no identity " + id + " on " + client.network());
            }
            known.add(id);
        });
        return payment;
    }
}
