package org.evo4j.cli.write;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.ReceiptsOption;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Broadcaster;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.kind.Lane;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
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

    @Mixin
    ReceiptsOption receipts;

    public WaitCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        receipts.requireWritable();
        Exit exit = Exit.DONE;
        try (PlatformClient client = receipts.applyTo(network.client(terminal))
                        .retryPolicy(LOOK)
                        .build();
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
        Outcome outcome = Refusal.in(line)
                .filter(any -> !resend && isProvedOpen(client, signed))
                .<Outcome>map(error -> new Outcome.Rejected(signed, error, false))
                .orElseGet(() -> settle(client, versions, left));
        receipts.keep(outcome, terminal, "the state no longer shows it, and no block was proved");
        terminal.result(outcome.toMap());
        return Exit.of(outcome);
    }

    /** A refusal says nothing of a nonce that has closed since: the bytes, or another version, may have run under it. */
    private boolean isProvedOpen(PlatformClient client, SignedTransition signed) {
        if (outage != null) {
            return false;
        }
        Lane lane = Kinds.lane(signed);
        try {
            NonceState nonces = lane.contractId()
                    .map(contractId -> client.identityContractNonce(lane.ownerId(), contractId))
                    .orElseGet(() -> client.identityNonce(lane.ownerId()));
            return nonces.status(signed.nonce()) == NonceState.Status.OPEN;
        } catch (Evo4jException e) {
            outage = String.valueOf(e.getMessage());
            return false;
        }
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
}
