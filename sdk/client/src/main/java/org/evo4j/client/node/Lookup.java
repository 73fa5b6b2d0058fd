package org.evo4j.client.node;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * One question to a source. A request that hangs cannot be told from a slow one, so the question is asked again at
 * growing intervals, and the first request to end decides.
 */
final class Lookup<T> {
    private static final long LONGEST_PATIENCE = Duration.ofMinutes(1).toNanos();
    private static final int REQUESTS_AT_ONCE = 2;

    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final Deque<Future<T>> requests = new ArrayDeque<>();
    private long patience;
    private long dueAt = System.nanoTime();

    Lookup(Duration patience) {
        this.patience = patience.toNanos();
    }

    CompletableFuture<T> result() {
        return result;
    }

    /** Returns whether it started a request. */
    synchronized boolean askIfDue(Executor threads, Supplier<T> source) {
        long now = System.nanoTime();
        if (result.isDone() || now - dueAt < 0) {
            return false;
        }
        dueAt = now + patience;
        patience = Math.min(2 * patience, LONGEST_PATIENCE);
        if (requests.size() == REQUESTS_AT_ONCE) {
            requests.removeFirst().cancel(true);
        }
        Request request = new Request(source);
        requests.addLast(request);
        var unused = result.whenComplete((answer, failure) -> request.cancel(true));
        threads.execute(request);
        return true;
    }

    private final class Request extends FutureTask<T> {
        Request(Supplier<T> source) {
            super(source::get);
        }

        @Override
        protected void done() {
            try {
                if (!isCancelled()) {
                    result.complete(get());
                }
            } catch (ExecutionException e) {
                result.completeExceptionally(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
