package org.evo4j.client.node;

import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.Objects;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.ClientObserver.Result;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/** Why one attempt on one node gave nothing usable. It is routine, so it has no stack trace. */
public final class NodeFailure extends RuntimeException {
    private static final Metadata.Key<String> RESET =
            Metadata.Key.of("ratelimit-reset", Metadata.ASCII_STRING_MARSHALLER);
    private static final int MAX_MESSAGE_LENGTH = 300;

    private final Kind kind;
    private final Duration pause;

    /** What went wrong, and how observers hear of it. */
    public enum Kind {
        /** It was unreachable, too slow, or sent something false. */
        FAULT(Result.FAILED),
        /** Its block is old. */
        BEHIND(Result.STALE),
        /** A quorum signed its block for a later time than this machine's, so this machine's clock is wrong. */
        SLOW_CLOCK(Result.STALE),
        THROTTLED(Result.THROTTLED),
        /** It calls the request invalid. */
        REFUSED(Result.ANSWERED),
        NO_QUORUM_KEY(Result.UNVERIFIABLE),
        NEWER_FORMAT(Result.UNVERIFIABLE),
        /** The client gave it too little time. */
        CUT_SHORT(Result.FAILED);

        private final Result result;

        Kind(Result result) {
            this.result = result;
        }

        boolean isNodesFault() {
            return this == FAULT || this == BEHIND;
        }
    }

    public NodeFailure(Kind kind, String message) {
        this(kind, message, null, Duration.ZERO);
    }

    private NodeFailure(Kind kind, String message, @Nullable Throwable cause, Duration pause) {
        super(
                Json.printable(message.substring(0, Math.min(message.length(), MAX_MESSAGE_LENGTH))),
                cause,
                false,
                false);
        this.kind = kind;
        this.pause = pause;
    }

    /** Classifies what an attempt threw. Anything that is not about the node is thrown on. */
    static NodeFailure of(RuntimeException e, boolean hadFairTime) {
        if (e instanceof NodeFailure failure) {
            return failure;
        } else if (e instanceof StatusRuntimeException status) {
            return of(status, hadFairTime);
        } else if (e instanceof InvalidProofException) {
            return new NodeFailure(Kind.FAULT, String.valueOf(e.getMessage()), e, Duration.ZERO);
        } else if (e instanceof UnknownQuorumException || e instanceof UpgradeRequiredException) {
            Kind kind = e instanceof UnknownQuorumException ? Kind.NO_QUORUM_KEY : Kind.NEWER_FORMAT;
            return new NodeFailure(kind, String.valueOf(e.getMessage()), e, Duration.ZERO);
        }
        throw e;
    }

    private static NodeFailure of(StatusRuntimeException e, boolean hadFairTime) {
        Status status = e.getStatus();
        String message = status.getCode()
                + (status.getDescription() == null ? "" : " " + status.getDescription())
                + (status.getCause() == null ? "" : " (" + rootMessage(status.getCause()) + ")");
        return switch (status.getCode()) {
            case RESOURCE_EXHAUSTED -> new NodeFailure(Kind.THROTTLED, message, e, askedPause(e));
            case INVALID_ARGUMENT ->
                new NodeFailure(
                        Kind.REFUSED, Objects.requireNonNullElse(status.getDescription(), message), e, Duration.ZERO);
            case DEADLINE_EXCEEDED ->
                new NodeFailure(hadFairTime ? Kind.FAULT : Kind.CUT_SHORT, message, e, Duration.ZERO);
            default -> new NodeFailure(Kind.FAULT, message, e, Duration.ZERO);
        };
    }

    private static Duration askedPause(StatusRuntimeException e) {
        String reset = e.getTrailers() == null ? null : e.getTrailers().get(RESET);
        // Limits are per minute, so a node that asks for more than that is not believed.
        long seconds = reset != null && reset.matches("[0-9]{1,9}") ? Math.min(60, Long.parseLong(reset)) : 0;
        return seconds > 0 ? Duration.ofSeconds(seconds) : Duration.ofMillis(500);
    }

    /** A failed handshake says what was wrong with the certificate only in its innermost cause. */
    private static @Nullable String rootMessage(Throwable e) {
        Throwable cause = e.getCause();
        return cause == null || cause.getMessage() == null ? e.getMessage() : rootMessage(cause);
    }

    public Kind kind() {
        return kind;
    }

    public Result result() {
        return kind.result;
    }

    /** How long the node asked to be left alone. */
    Duration pause() {
        return pause;
    }

    boolean isTimeout() {
        return getCause() instanceof StatusRuntimeException e
                && e.getStatus().getCode() == Status.Code.DEADLINE_EXCEEDED;
    }

    public String describe() {
        return String.valueOf(getMessage());
    }
}
