package org.evo4j.client.node;

import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.evo4j.TimeSource;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.ClientObserver.Result;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.RetryPolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes requests: one attempt on one node, or a series across nodes under a retry policy. */
public final class Calls {
    private static final Logger LOG = LoggerFactory.getLogger(Calls.class);
    private static final Duration NAP = Duration.ofMillis(250);

    private final NodePool pool;
    private final TimeSource time;
    private final RandomGenerator random;
    private final List<ClientObserver> observers;
    private final Deadline.Ticker ticker;

    /** One blocking request. It throws {@link NodeFailure}, or a gRPC or proof error, if the answer is of no use. */
    @FunctionalInterface
    public interface Attempt<T> {
        T run(Channel channel, CallOptions options);
    }

    public Calls(NodePool pool, TimeSource time, RandomGenerator random, List<ClientObserver> observers) {
        this.pool = pool;
        this.time = time;
        this.random = random;
        this.observers = List.copyOf(observers);
        // gRPC can compare a caller's deadline only with one on its own ticker, so that is kept on real time.
        this.ticker = time == SystemTime.INSTANCE
                ? Deadline.getSystemTicker()
                : new Deadline.Ticker() {
                    @Override
                    public long nanoTime() {
                        return time.nanoTime();
                    }
                };
    }

    public NodePool pool() {
        return pool;
    }

    /** Tries nodes until one gives a usable answer. */
    public <T> T retrying(String method, CallDeadline deadline, Attempt<T> attempt) {
        return retrying(method, deadline, new HashSet<>(), node -> once(node, method, deadline, attempt));
    }

    /** The same, preferring nodes that are not in {@code tried} and adding each that is asked. */
    public <T> T retrying(String method, CallDeadline deadline, Set<URI> tried, Function<Node, T> attempt) {
        Retry.AsyncContext<T> retry = null;
        Map<URI, NodeFailure> failures = new LinkedHashMap<>();
        while (!deadline.isSpent()) {
            Optional<Node> node = next(tried);
            if (node.isEmpty()) {
                pause(deadline.cap(pool.throttledFor()));
                continue;
            }
            try {
                return attempt.apply(node.get());
            } catch (NodeFailure failure) {
                failures.put(node.get().address(), failure);
                // One node's word is not enough: a faulty one can send what looks like a newer format.
                if (failures.values().stream().filter(NodeFailure::needsUpgrade).count()
                                >= Math.min(pool.size(), NodePool.WORKING_SET)
                        && failure.getCause() instanceof UpgradeRequiredException upgrade) {
                    throw upgrade;
                }
                if (failure.result() != Result.THROTTLED || deadline.countsThrottled()) {
                    retry = retry == null ? retry(method, deadline.policy()) : retry;
                    long millis = retry.onError(failure);
                    if (millis < 0) {
                        break;
                    }
                    pause(deadline.cap(Duration.ofMillis(millis)));
                }
            }
        }
        Map<URI, String> causes = new LinkedHashMap<>();
        failures.forEach((address, failure) -> causes.put(address, failure.describe()));
        NodesUnavailableException unavailable = new NodesUnavailableException(
                causes.isEmpty() ? method + " before the deadline" : method, causes, Optional.empty());
        failures.values().forEach(unavailable::addSuppressed);
        throw unavailable;
    }

    /** Picks the next node of a series, starting a new round once all have been asked. */
    public Optional<Node> next(Set<URI> tried) {
        if (tried.size() >= pool.size()) {
            tried.clear();
        }
        Optional<Node> node = pool.pick(tried);
        node.ifPresent(picked -> tried.add(picked.address()));
        return node;
    }

    /**
     * Makes one attempt and records how the node did.
     *
     * @throws NodeFailure if the answer is of no use
     */
    public <T> T once(Node node, String method, CallDeadline deadline, Attempt<T> attempt) {
        return start(
                        node,
                        method,
                        deadline.policy(),
                        deadline.forAttempt(),
                        (channel, options) -> () -> attempt.run(channel, options))
                .get();
    }

    /** Starts an attempt that runs beside others. Getting the result ends it, as {@link #once} does. */
    public <T> Supplier<T> start(
            Node node, String method, RetryPolicy policy, Duration timeout, Attempt<Supplier<T>> attempt) {
        long started = time.nanoTime();
        Supplier<T> running;
        try {
            running = attempt.run(
                    node.channel(),
                    CallOptions.DEFAULT.withDeadline(Deadline.after(timeout.toNanos(), TimeUnit.NANOSECONDS, ticker)));
        } catch (NodeFailure closed) {
            running = () -> {
                throw closed;
            };
        }
        Supplier<T> result = running;
        return () -> finish(node, method, policy, started, result);
    }

    private <T> T finish(Node node, String method, RetryPolicy policy, long started, Supplier<T> result) {
        T answer;
        try {
            answer = result.get();
        } catch (RuntimeException e) {
            pool.requireRunning();
            NodeFailure failure = NodeFailure.of(e);
            node.failed(failure, policy.nodeBackoff(), time.nanoTime());
            LOG.debug("{} on {} failed: {}", method, node.address(), failure.describe());
            observe(each -> each.onAttempt(node.address(), method, failure.result(), since(started)));
            throw failure;
        }
        node.answered(time.nanoTime());
        observe(each -> each.onAttempt(node.address(), method, Result.ANSWERED, since(started)));
        return answer;
    }

    /** Tells the observers, whose own failures must not change a call's result. */
    public void observe(Consumer<ClientObserver> event) {
        for (ClientObserver observer : observers) {
            try {
                event.accept(observer);
            } catch (RuntimeException e) {
                LOG.warn("A client observer failed", e);
            }
        }
    }

    /** Waits for a call that was started beside others, and throws as a blocking call would. */
    public static <T> T await(Future<T> call) {
        try {
            return call.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof StatusRuntimeException status
                    ? status
                    : Status.fromThrowable(e).asRuntimeException();
        } catch (InterruptedException e) {
            call.cancel(true);
            Thread.currentThread().interrupt();
            throw Status.CANCELLED.withCause(e).asRuntimeException();
        }
    }

    /** A reading of the monotonic clock. */
    public long now() {
        return time.nanoTime();
    }

    public Duration since(long started) {
        return Duration.ofNanos(time.nanoTime() - started);
    }

    /** The pause after this many failures in a row. */
    public Duration backoff(RetryPolicy policy, int failures) {
        double full = Math.min(policy.initialBackoff().toMillis() * Math.pow(2, failures - 1), (double)
                policy.maxBackoff().toMillis());
        return Duration.ofMillis(Math.max(1, Math.round(full * (1 - policy.jitter() * random.nextDouble()))));
    }

    /** Sleeps in short stretches, so that closing the client ends it promptly. */
    public void pause(Duration duration) {
        try {
            for (Duration left = duration; left.compareTo(Duration.ZERO) > 0; left = left.minus(NAP)) {
                pool.requireRunning();
                time.sleep(Collections.min(List.of(left, NAP)));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        pool.requireRunning();
    }

    /** The asynchronous context returns each pause rather than sleeping, which leaves time to the injected source. */
    private <T> Retry.AsyncContext<T> retry(String method, RetryPolicy policy) {
        return Retry.of(
                        method,
                        RetryConfig.custom()
                                .maxAttempts(policy.maxAttempts())
                                .intervalFunction(
                                        failures -> backoff(policy, failures).toMillis())
                                .build())
                .asyncContext();
    }
}
