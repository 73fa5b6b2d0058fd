package org.evo4j.cli.outbox;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.CancelledException;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;

/** Decides when to stop waiting for an outbox, and says meanwhile what holds it up. */
final class IdleTimeout {
    private static final Duration QUIET = Duration.ofSeconds(10);

    private final Terminal terminal;
    private final Outbox outbox;
    private final PauseWatch pauses;
    private final TimeoutOption timeout;
    private long progressAt = System.nanoTime();
    private long toldAt = progressAt;
    private boolean toldOfPerson;

    IdleTimeout(Terminal terminal, Outbox outbox, PauseWatch pauses, TimeoutOption timeout) {
        this.terminal = terminal;
        this.outbox = outbox;
        this.pauses = pauses;
        this.timeout = timeout;
    }

    void renew() {
        pauses.lookIfDue();
        progressAt = System.nanoTime();
        toldAt = progressAt;
    }

    /** {@code awaited} gives the writes that are waited for. If only a person can free them, the wait is short. */
    boolean isSpent(Supplier<Stream<WriteStatus>> awaited) {
        pauses.lookIfDue();
        long now = System.nanoTime();
        if (now - progressAt >= timeout.usual().toNanos()) {
            return true;
        }
        if (now - progressAt >= timeout.forAPerson().toNanos() && waitForAPerson(awaited)) {
            if (!toldOfPerson) {
                terminal.warn("the pause needs a person, so the wait ends early; to wait for the cure, give --timeout");
                toldOfPerson = true;
            }
            return true;
        }
        if (now - toldAt > QUIET.toNanos()) {
            toldAt = now;
            outbox.stats().lastFailure().ifPresent(failure -> terminal.warn("still trying: " + failure));
        }
        return false;
    }

    /** Returns a write's status once it has a result, or as it is when the timeout runs out. */
    WriteStatus await(WriteHandle handle) {
        WriteStatus status = handle.status();
        if (!status.state().isPending() || isSpent(() -> Stream.of(status))) {
            return status;
        }
        CompletableFuture<WriteStatus> result = handle.settled();
        while (!isDone(result, Duration.ofMillis(100))) {
            if (isSpent(() -> Stream.of(status))) {
                return handle.status();
            }
        }
        renew();
        return result.join();
    }

    private boolean waitForAPerson(Supplier<Stream<WriteStatus>> awaited) {
        return pauses.anyMatch(IdleTimeout::needsAPerson)
                && awaited.get()
                        .allMatch(status -> pauses.of(status)
                                .filter(IdleTimeout::needsAPerson)
                                .isPresent());
    }

    private static boolean needsAPerson(LanePause pause) {
        return switch (pause.reason()) {
            case NO_CREDITS, NO_TOKENS, TOKEN_PAUSED, TOKEN_FROZEN, NO_KEY, UPGRADE_NEEDED, DEVNET_RESTARTED -> true;
            default -> false;
        };
    }

    /** Waits for a result for a short time, and throws if the outbox has closed. */
    static boolean isDone(CompletableFuture<WriteStatus> result, Duration wait) {
        try {
            result.get(wait.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException("interrupted; pending writes are stored");
        } catch (ExecutionException e) {
            throw new Evo4jException(String.valueOf(requireNonNull(e.getCause()).getMessage()), e);
        }
    }
}
