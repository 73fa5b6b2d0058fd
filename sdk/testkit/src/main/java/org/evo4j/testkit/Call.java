package org.evo4j.testkit;

import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One call at one node. It is answered at most once, at once or after being held. */
final class Call<R> {
    final Reply reply;
    private final Cluster cluster;
    private final DevnetNode node;
    private final ServerCallStreamObserver<R> caller;
    private Runnable cancelTimer = () -> {};
    private boolean done;

    Call(Cluster cluster, DevnetNode node, Reply reply, ServerCallStreamObserver<R> caller) {
        this.cluster = cluster;
        this.node = node;
        this.reply = reply;
        this.caller = caller;
        caller.setOnCancelHandler(() -> {
            synchronized (cluster.lock) {
                finish();
            }
        });
    }

    boolean isDone() {
        return done;
    }

    void answer(R response) {
        if (finish()) {
            caller.onNext(response);
            caller.onCompleted();
        }
    }

    void fail(StatusRuntimeException error) {
        if (finish()) {
            caller.onError(error);
        }
    }

    /** Keeps the call open until it is answered, the node's own limit passes, or the caller's deadline does. */
    void hold(Duration limit, Runnable atLimit, Runnable atEachBlock) {
        Deadline deadline = Context.current().getDeadline();
        Duration patience =
                deadline == null ? limit : cluster.timeline.holdFor(deadline.timeRemaining(TimeUnit.NANOSECONDS));
        node.held.put(this, atEachBlock);
        cancelTimer = patience.compareTo(limit) < 0
                ? cluster.timeline.after(
                        patience, () -> fail(NodeErrors.of(Status.DEADLINE_EXCEEDED, "deadline exceeded")))
                : cluster.timeline.after(limit, atLimit);
    }

    private boolean finish() {
        boolean first = !done;
        done = true;
        cancelTimer.run();
        node.held.remove(this);
        return first;
    }
}
