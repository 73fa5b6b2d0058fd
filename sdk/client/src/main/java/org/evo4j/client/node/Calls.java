package org.evo4j.client.node;

import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Deadline;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.evo4j.Evo4jException;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.ClientObserver.Result;
import org.evo4j.client.RetryPolicy;
import org.jspecify.annotations.Nullable;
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

    private record Started(Node node, String method, CallDeadline deadline, Duration timeout, long at) {}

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

    /**
     * Tries nodes until one gives a usable answer. It prefers those that are not in {@code tried}, and adds each that is asked.
     *
     * @param call names the request in errors
     * @throws RefusedRequestException if several nodes call it invalid
     */
    public <T> T retrying(String call, CallDeadline deadline, Set<URI> tried, Function<Node, T> attempt) {
        FailedAttempts failed = new FailedAttempts(call);
        Pauses pauses = new Pauses(deadline);
        for (boolean again = true; again && !deadline.isSpent(); ) {
            Optional<Node> node;
            try {
                node = next(tried, deadline);
            } catch (CancelledException e) {
                throw e;
            } catch (Evo4jException noNodes) {
                failed.noNodes(noNodes);
                again = pauses.forSource(noNodes);
                continue;
            }
            if (node.isEmpty()) {
                pause(deadline.cap(pool.throttledFor()));
                continue;
            }
            try {
                T answer = attempt.apply(node.get());
                for (URI refuser : failed.nodes(NodeFailure.Kind.REFUSED)) {
                    if (!refuser.equals(node.get().address())) {
                        pool.backOff(
                                refuser, "it refused " + call + ", which another node answered", deadline.policy());
                    }
                }
                return answer;
            } catch (NodeFailure failure) {
                failed.add(node.get().address(), failure, pool);
                again = pauses.after(failure);
            }
        }
        throw failed.error();
    }

    /** Picks the next node of a series, starting a new round once all have been asked. */
    public Optional<Node> next(Set<URI> tried, CallDeadline deadline) {
        if (tried.size() >= pool.size()) {
            tried.clear();
        }
        Optional<Node> node = pool.pick(tried, deadline);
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
                        deadline,
                        deadline.forAttempt(),
                        (channel, options) -> () -> attempt.run(channel, options))
                .get();
    }

    /** Starts an attempt that runs beside others. Getting the result ends it, as {@link #once} does. */
    public <T> Supplier<T> start(
            Node node, String method, CallDeadline deadline, Duration timeout, Attempt<Supplier<T>> attempt) {
        Started started = new Started(node, method, deadline, timeout, time.nanoTime());
        try {
            Channel channel = node.connection.channel(started.at());
            Supplier<T> running = attempt.run(channel, optionsFor(timeout));
            return () -> finish(started, channel, running);
        } catch (NodeFailure noChannel) {
            return () -> {
                throw failed(started, noChannel);
            };
        }
    }

    CallOptions optionsFor(Duration timeout) {
        return CallOptions.DEFAULT.withDeadline(Deadline.after(timeout.toNanos(), TimeUnit.NANOSECONDS, ticker));
    }

    private <T> T finish(Started started, Channel channel, Supplier<T> running) {
        T answer;
        try {
            answer = running.get();
        } catch (RuntimeException e) {
            NodeFailure failure = failed(started, e);
            if (failure.isTimeout() && failure.kind().isNodesFault()) {
                started.node().connection.timedOut(channel, time.nanoTime());
            }
            throw failure;
        }
        started.node().answered(time.nanoTime());
        ended(started, Result.ANSWERED);
        return answer;
    }

    private NodeFailure failed(Started started, RuntimeException e) {
        pool.requireRunning();
        NodeFailure failure = NodeFailure.of(e, started.deadline().isFair(started.timeout()));
        started.node().failed(failure, started.deadline().policy().nodeBackoff(), time.nanoTime());
        LOG.debug("{} on {} failed: {}", started.method(), started.node().address(), failure.describe());
        ended(started, failure.result());
        return failure;
    }

    private void ended(Started started, Result result) {
        observe(each -> each.onAttempt(started.node().address(), started.method(), result, since(started.at())));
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

    /** The pauses between the attempts of one call. Each method returns whether another attempt is allowed. */
    private final class Pauses {
        private final CallDeadline deadline;
        private Retry.@Nullable AsyncContext<Object> attempts;
        private int waitsForSource;

        Pauses(CallDeadline deadline) {
            this.deadline = deadline;
        }

        boolean after(NodeFailure failure) {
            return switch (failure.kind()) {
                case THROTTLED -> deadline.waitsFor() != CallDeadline.WaitsFor.NOTHING || counted(failure);
                case NO_QUORUM_KEY -> forSource(failure);
                default -> counted(failure);
            };
        }

        boolean forSource(RuntimeException failure) {
            if (deadline.waitsFor() != CallDeadline.WaitsFor.RATE_LIMITS_AND_SOURCES) {
                return counted(failure);
            }
            pause(deadline.cap(backoff(deadline.policy(), ++waitsForSource)));
            return true;
        }

        /** The asynchronous context returns each pause rather than sleeping, which leaves time to the injected source. */
        private boolean counted(RuntimeException failure) {
            if (attempts == null) {
                attempts = Retry.of(
                                "evo4j",
                                RetryConfig.custom()
                                        .maxAttempts(deadline.policy().maxAttempts())
                                        .intervalFunction(failures -> backoff(deadline.policy(), failures)
                                                .toMillis())
                                        .build())
                        .asyncContext();
            }
            long millis = attempts.onError(failure);
            if (millis >= 0) {
                pause(deadline.cap(Duration.ofMillis(millis)));
            }
            return millis >= 0;
        }
    }
}
