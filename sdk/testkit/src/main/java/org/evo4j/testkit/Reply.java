package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.proto.TransitionError;
import org.jspecify.annotations.Nullable;

/** A scripted answer to one call. Immutable. See {@link DevnetNode#script}. */
public final class Reply {
    private static final Reply HONEST = new Reply(Set.of(), null, null, false);

    private final Set<Fault> faults;
    private final @Nullable Supplier<StatusRuntimeException> status;
    private final @Nullable TransitionError error;
    private final boolean accepted;

    private Reply(
            Set<Fault> faults,
            @Nullable Supplier<StatusRuntimeException> status,
            @Nullable TransitionError error,
            boolean accepted) {
        this.faults = faults;
        this.status = status;
        this.error = error;
        this.accepted = accepted;
    }

    /** Serves the call properly, whatever faults are set. */
    public static Reply honest() {
        return HONEST;
    }

    /** Serves the call with this fault. */
    public static Reply fault(Fault fault) {
        return faults(EnumSet.of(fault));
    }

    /** Fails the call with this gRPC status. */
    public static Reply status(Status status) {
        return new Reply(Set.of(), status::asRuntimeException, null, false);
    }

    /** Answers a broadcast as if the node had seen the bytes before. */
    public static Reply duplicate(DuplicateAnswer answer) {
        return new Reply(Set.of(), answer::toException, null, false);
    }

    /** Answers a broadcast or a wait with this error. */
    public static Reply error(ConsensusError error) {
        return new Reply(Set.of(), null, NodeErrors.describe(error), false);
    }

    /** Answers a broadcast or a wait with this error's code, but with its serialized detail damaged. */
    public static Reply garbledError(ConsensusError error) {
        byte[] detail = error.toBytes();
        TransitionError garbled = NodeErrors.describe(error).toBuilder()
                .setData(ByteString.copyFrom(Arrays.copyOf(detail, Math.min(3, detail.length))))
                .build();
        return new Reply(Set.of(), null, garbled, false);
    }

    /** Answers a broadcast or a wait with a code below 10000, which is about the node and not the transition. */
    public static Reply nodeError(Status.Code code, String message) {
        return new Reply(Set.of(), null, NodeErrors.describe(code, message), false);
    }

    /** Returns this answer, given only after the node has really taken the broadcast. */
    public Reply afterAccepting() {
        return new Reply(faults, status, error, true);
    }

    static Reply faults(Set<Fault> faults) {
        return faults.isEmpty() ? HONEST : new Reply(faults, null, null, false);
    }

    boolean has(Fault fault) {
        return faults.contains(fault);
    }

    boolean isAccepted() {
        return accepted;
    }

    @Nullable
    TransitionError transitionError() {
        return error;
    }

    void throwIfStatus() {
        if (status != null) {
            throw status.get();
        }
    }

    boolean suits(Rpc rpc) {
        return faults.stream().allMatch(fault -> fault.touches(rpc))
                && (rpc == Rpc.BROADCAST || (!accepted && (error == null || rpc == Rpc.WAIT)));
    }
}
