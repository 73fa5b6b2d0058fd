package org.evo4j.cli.outbox;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.evo4j.Evo4jException;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;

/** Decides when to stop waiting for an outbox, and says meanwhile what holds it up. */
final class IdleTimeout {
    private static final Duration QUIET = Duration.ofSeconds(10);

    private final Terminal terminal;
    private final Outbox outbox;
    private final Duration timeout;
    private long progressAt = System.nanoTime();
    private long toldAt = progressAt;

    IdleTimeout(Terminal terminal, Outbox outbox, Duration timeout) {
        this.terminal = terminal;
        this.outbox = outbox;
        this.timeout = timeout;
    }

    void renew() {
        progressAt = System.nanoTime();
        toldAt = progressAt;
    }

    boolean isSpent() {
        long now = System.nanoTime();
        if (now - toldAt > QUIET.toNanos()) {
            toldAt = now;
            outbox.stats().lastFailure().ifPresent(failure -> terminal.warn("still trying: " + failure));
        }
        return now - progressAt >= timeout.toNanos();
    }

    /** Returns a write's status once it has a result, or as it is when the timeout runs out. */
    WriteStatus await(WriteHandle handle) throws InterruptedException {
        CompletableFuture<WriteStatus> result = handle.settled();
        while (!isDone(result, Duration.ofMillis(100)) && !isSpent()) {
            // Each round waits a little.
        }
        return handle.status();
    }

    /** Waits for a result for a short time, and throws if the outbox has closed. */
    static boolean isDone(CompletableFuture<WriteStatus> result, Duration wait) throws InterruptedException {
        try {
            result.get(wait.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        } catch (ExecutionException e) {
            throw new Evo4jException(String.valueOf(requireNonNull(e.getCause()).getMessage()), e);
        }
    }
}
