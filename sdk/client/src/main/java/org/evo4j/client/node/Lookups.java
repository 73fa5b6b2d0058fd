package org.evo4j.client.node;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.evo4j.Evo4jException;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.jspecify.annotations.Nullable;

/** Asks the sources of nodes and of quorum keys on threads of its own, so that a slow one holds no call beyond its deadline. */
public final class Lookups {
    private static final int MOST_AT_ONCE = 16;

    private static final Duration FIRST_PATIENCE = Duration.ofSeconds(5);

    private final @Nullable ExecutorService threads;
    private final Duration patience;
    private final Map<Object, Lookup<?>> running = new ConcurrentHashMap<>();

    Lookups(@Nullable ExecutorService threads, Duration patience) {
        this.threads = threads;
        this.patience = patience;
    }

    /** With a test's clock, lookups stay on the calling thread, so that a run can be replayed. */
    public static Lookups on(TimeSource time) {
        return new Lookups(
                time != SystemTime.INSTANCE
                        ? null
                        : new ThreadPoolExecutor(
                                0, MOST_AT_ONCE, 5, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
                                    Thread thread = new Thread(task, "evo4j-lookup");
                                    thread.setDaemon(true);
                                    return thread;
                                }),
                FIRST_PATIENCE);
    }

    /**
     * Returns a lookup's result. Callers with an equal question share one lookup, which goes on when they give up.
     *
     * @throws Evo4jException naming the source, if it takes too long
     */
    @SuppressWarnings("unchecked") // equal questions have answers of one type
    public <T> T get(String source, Object question, Supplier<T> lookup, Duration longest) {
        if (threads == null) {
            return lookup.get();
        }
        Lookup<T> shared = (Lookup<T>) running.compute(
                question,
                (same, earlier) -> earlier == null || earlier.result().isDone() ? new Lookup<T>(patience) : earlier);
        try {
            if (shared.askIfDue(threads, lookup)) {
                var unused = shared.result().whenComplete((answer, failure) -> running.remove(question, shared));
            }
        } catch (RejectedExecutionException e) {
            shared.result()
                    .completeExceptionally(
                            new Evo4jException(source + " has not answered " + MOST_AT_ONCE + " earlier questions"));
            running.remove(question, shared);
        }
        try {
            return shared.result().get(longest.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw new Evo4jException(source + " has not answered in time");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure
                    ? failure
                    : new Evo4jException(source + " failed", e.getCause());
        } catch (CancellationException e) {
            throw new CancelledException("the client is closed");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException("the thread was interrupted");
        }
    }

    void close() {
        if (threads != null) {
            threads.shutdownNow();
        }
        running.values().forEach(lookup -> lookup.result().cancel(true));
    }
}
