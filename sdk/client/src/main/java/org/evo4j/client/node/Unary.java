package org.evo4j.client.node;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Makes one gRPC call so that it ends by its deadline, whichever thread or context it is made from. */
public final class Unary {
    /** Lets gRPC's own timeout come first, since that says what it was waiting for. */
    private static final long GRACE = Duration.ofMillis(50).toNanos();

    private Unary() {}

    /** Starts a call. Getting its answer blocks, and throws {@link StatusRuntimeException} if it fails. */
    public static <Q, R> Supplier<R> start(
            Channel channel, MethodDescriptor<Q, R> method, CallOptions options, Q request) {
        Deadline deadline = options.getDeadline();
        long longest = deadline == null ? Long.MAX_VALUE : deadline.timeRemaining(TimeUnit.NANOSECONDS) + GRACE;
        long started = System.nanoTime();
        // The caller's own deadline or cancellation would pass for the node's silence.
        Context own = Context.current().fork();
        Context callers = own.attach();
        try {
            // An executor could be the very pool that is waiting for the answer.
            Future<R> call =
                    ClientCalls.futureUnaryCall(channel.newCall(method, options.withExecutor(Runnable::run)), request);
            return () -> await(call, longest - (System.nanoTime() - started));
        } finally {
            own.detach(callers);
        }
    }

    /** gRPC's timer runs on an I/O thread, which may be the calling one. So the wait has a timeout of its own. */
    private static <R> R await(Future<R> call, long nanos) {
        try {
            return call.get(nanos, TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof StatusRuntimeException status
                    ? status
                    : Status.fromThrowable(e).asRuntimeException();
        } catch (TimeoutException e) {
            call.cancel(true);
            throw Status.DEADLINE_EXCEEDED.withDescription("no answer in time").asRuntimeException();
        } catch (InterruptedException e) {
            call.cancel(true);
            Thread.currentThread().interrupt();
            throw Status.CANCELLED.withCause(e).asRuntimeException();
        }
    }
}
