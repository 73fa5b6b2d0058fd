package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.evo4j.signing.Signer;
import org.jspecify.annotations.Nullable;

/** The threads of one outbox. Until they are started, all work runs on the calling thread, as tests need it to. */
public final class WorkerThreads implements Executor {
    private static final Duration GRACE = Duration.ofSeconds(10);
    private static final Duration AFTER_INTERRUPT = Duration.ofSeconds(2);
    private static final Duration SLOW_SIGNATURE = Duration.ofMillis(500);

    /** Calls that were given up may ignore their interrupt. With this many, a signer that has one gets no further call. */
    private static final int MOST_HUNG_CALLS = 256;

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final Map<Object, Signer> hungCalls = new ConcurrentHashMap<>();
    private final AtomicInteger number = new AtomicInteger();
    private volatile @Nullable ThreadPoolExecutor workers;
    private volatile @Nullable ExecutorService signers;
    private final ExecutorService waits = Executors.newCachedThreadPool(named("wait"));

    private volatile boolean closed;

    void start(int count) {
        workers = new ThreadPoolExecutor(
                count,
                Math.max(1, count),
                1,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                named("worker"),
                new ThreadPoolExecutor.DiscardPolicy());
        signers = Executors.newCachedThreadPool(named("signer"));
    }

    /** Runs a loop that ends by itself once the outbox closes. */
    void startLoop(String name, Runnable loop) {
        named(name).newThread(loop).start();
    }

    @Override
    public void execute(Runnable step) {
        ThreadPoolExecutor pool = workers;
        if (pool == null) {
            step.run();
        } else {
            pool.execute(step);
        }
    }

    /** Runs a wait for a node on a thread of its own. After the close it runs nothing. */
    public void executeWait(Runnable wait) {
        try {
            waits.execute(wait);
        } catch (RejectedExecutionException closing) {
            // The step that asked is the lane's last.
        }
    }

    /**
     * Asks a signer on a thread of its own. While that is slow, another worker takes this one's place.
     *
     * @param whileWaiting runs twice a second
     */
    byte[] sign(Signer signer, byte[] digest, Duration timeout, Runnable whileWaiting) throws Exception {
        ExecutorService pool = signers;
        if (pool == null) {
            return signer.sign(digest);
        }
        if (hungCalls.size() >= MOST_HUNG_CALLS && hungCalls.containsValue(signer)) {
            throw new TimeoutException();
        }
        FutureTask<byte[]> call = new FutureTask<>(() -> signer.sign(digest));
        CompletableFuture<Void> returned = CompletableFuture.runAsync(call, pool);
        boolean replaced = false;
        try {
            for (long end = System.nanoTime() + timeout.toNanos();
                    !closed && System.nanoTime() - end < 0;
                    whileWaiting.run()) {
                try {
                    return call.get(SLOW_SIGNATURE.toNanos(), TimeUnit.NANOSECONDS);
                } catch (TimeoutException slow) {
                    resize(replaced ? 0 : 1);
                    replaced = true;
                } catch (ExecutionException e) {
                    throw e.getCause() instanceof Exception cause && !(cause instanceof InterruptedException)
                            ? cause
                            : e;
                }
            }
            throw new TimeoutException();
        } finally {
            if (call.cancel(true)) {
                hungCalls.put(call, signer);
                var unused = returned.thenRun(() -> hungCalls.remove(call));
            }
            resize(replaced ? -1 : 0);
        }
    }

    /** Lets work in progress finish, then interrupts it. An interrupt of the caller cuts short neither wait. */
    void close() {
        closed = true;
        waits.shutdownNow();
        ThreadPoolExecutor pool = workers;
        ExecutorService signing = signers;
        if (pool != null && signing != null) {
            pool.shutdown();
            signing.shutdownNow();
        }
        if (!awaitAll(GRACE)) {
            others().forEach(Thread::interrupt);
            awaitAll(AFTER_INTERRUPT);
        }
    }

    private boolean awaitAll(Duration longest) {
        boolean interrupted = false;
        long end = System.nanoTime() + longest.toNanos();
        while (System.nanoTime() - end < 0 && !others().isEmpty()) {
            try {
                for (Thread thread : others()) {
                    TimeUnit.NANOSECONDS.timedJoin(thread, end - System.nanoTime());
                }
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return others().isEmpty();
    }

    /** A listener may close the outbox from one of its threads. */
    private List<Thread> others() {
        return threads.stream()
                .filter(thread -> thread.isAlive() && !thread.equals(Thread.currentThread()))
                .toList();
    }

    private synchronized void resize(int by) {
        ThreadPoolExecutor pool = requireNonNull(workers);
        int size = pool.getCorePoolSize() + by;
        if (by > 0) {
            pool.setMaximumPoolSize(size);
            pool.setCorePoolSize(size);
        } else if (by < 0) {
            pool.setCorePoolSize(size);
            pool.setMaximumPoolSize(size);
        }
    }

    private ThreadFactory named(String name) {
        return task -> {
            Thread thread = new Thread(task, "evo4j-outbox-" + name + "-" + number.incrementAndGet());
            thread.setDaemon(true);
            threads.removeIf(earlier -> earlier.getState() == Thread.State.TERMINATED);
            threads.add(thread);
            return thread;
        };
    }
}
