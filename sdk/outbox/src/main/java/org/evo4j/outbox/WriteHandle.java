package org.evo4j.outbox;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.evo4j.Evo4jException;
import org.evo4j.client.CancelledException;
import org.evo4j.client.Outcome;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/** A submitted write. Two handles of one outbox are equal when their keys are. */
public final class WriteHandle {
    private final Outbox outbox;
    private final String key;
    private final Optional<JoinedSubmit> joined;

    WriteHandle(Outbox outbox, String key, Optional<JoinedSubmit> joined) {
        this.joined = joined;
        this.outbox = outbox;
        this.key = key;
    }

    /** Returns the key. */
    @JsonProperty
    public String key() {
        return key;
    }

    /**
     * Returns where the write stands now.
     *
     * @throws NoSuchElementException if the key's time is up, or the transaction that submitted it has not committed
     */
    public WriteStatus status() {
        return outbox.status(key)
                .filter(any -> joined.map(submit -> outbox.holds(key, submit)).orElse(true))
                .orElseThrow(() -> missing(key));
    }

    static NoSuchElementException missing(String key) {
        return new NoSuchElementException("the outbox has no key '" + Json.printable(key) + "'");
    }

    /**
     * Returns a future of the status once the write is no longer {@linkplain WriteState#isPending() pending}, whichever
     * process delivers it. It completes on an outbox thread, so chain slow work with the {@code Async} methods. Cancelling
     * it leaves the write alone. It fails with {@link NotStoredException} if the submit was rolled back.
     */
    public CompletableFuture<WriteStatus> settled() {
        return outbox.watch(key, joined);
    }

    /** Returns {@link #settled()} as an outcome. It fails with {@link NeverSentException} if there is none. */
    public CompletableFuture<Outcome> future() {
        return settled().thenApply(WriteHandle::outcomeOf);
    }

    /**
     * Blocks until the write is no longer pending. For a deadline, use {@link #future()}.
     *
     * @throws NeverSentException if it ended before it was signed
     * @throws NotStoredException if its submit was rolled back
     * @throws CancelledException on an interrupt or when the outbox closes. The write stays stored, and goes on
     */
    public Outcome outcome() {
        try {
            return outcomeOf(settled().get());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException("the thread was interrupted; the write goes on");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Evo4jException cause ? cause : new Evo4jException("the wait failed", e);
        }
    }

    private static Outcome outcomeOf(WriteStatus status) {
        return status.outcome().orElseThrow(() -> new NeverSentException(status));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WriteHandle that && outbox == that.outbox && key.equals(that.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    @Override
    public String toString() {
        return "write '" + Json.printable(key) + "'";
    }
}
