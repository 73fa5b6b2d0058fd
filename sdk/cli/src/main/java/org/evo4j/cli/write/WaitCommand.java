package org.evo4j.cli.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Broadcaster;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j wait}. */
@Command(
        description = {
            "Wait for the proved outcome of signed writes. Safe to repeat.",
            "The outcome is committed, rejected, failed, pending or undecidable."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j wait --network devnet.json --resend --timeout 2m signed.jsonl")
public final class WaitCommand implements Callable<Integer> {
    /** For reading the state once, which even a line whose time is up gets. */
    private static final RetryPolicy LOOK = RetryPolicy.defaults().withTimeout(Duration.ofSeconds(5));

    private final Terminal terminal;
    private @Nullable String outage;

    @Parameters(
            arity = "0..1",
            paramLabel = "INPUT",
            description = "Hex, base64, or the lines of prepare, retry or broadcast. Default: standard input.")
    @Nullable
    Path input;

    @Mixin
    NetworkOptions network;

    @Option(
            names = "--timeout",
            paramLabel = "60s",
            description = "Counted from each line's arrival, so the lines of a file share it.")
    Duration timeout = Duration.ofSeconds(60);

    @Option(names = "--resend", description = "Send the same bytes too, to another node after each silent poll.")
    boolean resend;

    @Option(
            names = "--receipts",
            paramLabel = "FILE",
            description = "Append the proof of each committed write, for verify.")
    @Nullable
    Path receipts;

    public WaitCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        append("");
        Exit exit = Exit.DONE;
        try (PlatformClient client = network.client().retryPolicy(LOOK).build();
                Arrivals arrivals = new Arrivals(Lines.input(terminal, input))) {
            for (Arrivals.Arrival next = arrivals.next(); next != null; next = arrivals.next()) {
                Duration left = timeout.minusNanos(System.nanoTime() - next.at());
                exit = exit.and(Lines.attempt(terminal, next.line(), line -> report(client, line, left)));
            }
        }
        return exit.code();
    }

    private Exit report(PlatformClient client, Line line, Duration left) {
        Versions versions = Versions.of(line).requireOneWrite();
        SignedTransition signed = versions.latest();
        Optional<ConsensusError> refusal = resend ? Optional.empty() : refusal(line);
        Outcome outcome = settle(client, versions, refusal.isPresent() ? Duration.ZERO : left);
        if (outcome instanceof Outcome.Pending && refusal.isPresent()) {
            outcome = new Outcome.Rejected(signed, refusal.get(), false);
        }
        if (receipts != null && outcome instanceof Outcome.Committed committed) {
            committed
                    .receipt()
                    .ifPresentOrElse(
                            receipt -> append(receipt.toJson() + "\n"),
                            () -> terminal.warn(
                                    "no receipt for " + signed.hash() + ": its document has changed again since"));
        }
        terminal.result(WriteJson.outcome(outcome));
        return Exit.of(outcome);
    }

    /** Nodes keep no record of what they refuse, so only the line that {@code broadcast} printed can tell. */
    private static Optional<ConsensusError> refusal(Line line) {
        Value json = line.isObject() ? line.object() : new Value.Null();
        return json.get(BroadcastCommand.STATUS)
                .flatMap(Value::asText)
                .filter(BroadcastCommand.REFUSED::equals)
                .flatMap(refused -> json.get("code").flatMap(Value::asInteger))
                .map(code -> ConsensusError.reported(
                        code.intValue(),
                        new byte[0],
                        json.get("message").flatMap(Value::asText).orElse("")));
    }

    private Outcome settle(PlatformClient client, Versions versions, Duration left) {
        if (left.toMillis() <= 0) {
            return look(client, versions, resend);
        }
        Broadcaster broadcaster =
                client.broadcaster().withRetryPolicy(RetryPolicy.defaults().withTimeout(left));
        Outcome outcome =
                resend ? broadcaster.broadcastAndWait(versions.all()) : broadcaster.waitForResponse(versions.all());
        // A short wait can be over before the first connection is made.
        boolean brief = left.compareTo(LOOK.timeout()) < 0;
        return outcome instanceof Outcome.Pending && brief ? look(client, versions, false) : outcome;
    }

    /** One look, for a line whose time is up. */
    private Outcome look(PlatformClient client, Versions versions, boolean send) {
        if (outage != null) {
            return new Outcome.Pending(versions.latest(), outage);
        }
        try {
            if (send) {
                client.broadcastStateTransition(versions.latest());
            }
            Outcome outcome = client.broadcaster().check(versions.all());
            if (outcome instanceof Outcome.Pending pending
                    && client.nodes().stream().allMatch(node -> node.failures() > 0)) {
                outage = pending.detail();
            }
            return outcome;
        } catch (Evo4jException e) {
            outage = String.valueOf(e.getMessage());
            return new Outcome.Pending(versions.latest(), outage);
        }
    }

    private void append(String text) {
        if (receipts != null) {
            try (OutputStream out = new FileOutputStream(receipts.toFile(), true)) {
                out.write(text.getBytes(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException("cannot write the receipts", e);
            }
        }
    }
}
