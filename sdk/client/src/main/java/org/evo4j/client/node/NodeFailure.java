package org.evo4j.client.node;

import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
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

    private final Result result;
    private final Duration pause;

    public NodeFailure(Result result, String message) {
        this(result, message, null, Duration.ZERO);
    }

    private NodeFailure(Result result, String message, @Nullable Throwable cause, Duration pause) {
        super(
                Json.printable(message.substring(0, Math.min(message.length(), MAX_MESSAGE_LENGTH))),
                cause,
                false,
                false);
        this.result = result;
        this.pause = pause;
    }

    /** Classifies what an attempt threw. Anything that is not about the node is thrown on. */
    static NodeFailure of(RuntimeException e) {
        if (e instanceof NodeFailure failure) {
            return failure;
        } else if (e instanceof StatusRuntimeException status) {
            return of(status);
        } else if (e instanceof InvalidProofException) {
            return new NodeFailure(Result.FAILED, String.valueOf(e.getMessage()), e, Duration.ZERO);
        } else if (e instanceof UnknownQuorumException || e instanceof UpgradeRequiredException) {
            return new NodeFailure(Result.UNVERIFIABLE, String.valueOf(e.getMessage()), e, Duration.ZERO);
        }
        throw e;
    }

    private static NodeFailure of(StatusRuntimeException e) {
        Status status = e.getStatus();
        String message = status.getCode()
                + (status.getDescription() == null ? "" : " " + status.getDescription())
                + (status.getCause() == null ? "" : " (" + rootMessage(status.getCause()) + ")");
        if (status.getCode() != Status.Code.RESOURCE_EXHAUSTED) {
            return new NodeFailure(Result.FAILED, message, e, Duration.ZERO);
        }
        String reset = e.getTrailers() == null ? null : e.getTrailers().get(RESET);
        // Limits are per minute, so a node that asks for more than that is not believed.
        long seconds = reset != null && reset.matches("[0-9]{1,9}") ? Math.min(60, Long.parseLong(reset)) : 0;
        return new NodeFailure(
                Result.THROTTLED, message, e, seconds > 0 ? Duration.ofSeconds(seconds) : Duration.ofMillis(500));
    }

    /** A failed handshake says what was wrong with the certificate only in its innermost cause. */
    private static @Nullable String rootMessage(Throwable e) {
        Throwable cause = e.getCause();
        return cause == null || cause.getMessage() == null ? e.getMessage() : rootMessage(cause);
    }

    public Result result() {
        return result;
    }

    /** How long the node asked to be left alone. */
    Duration pause() {
        return pause;
    }

    boolean isUnreachable() {
        return getCause() instanceof StatusRuntimeException e
                && e.getStatus().getCode() == Status.Code.UNAVAILABLE
                && e.getStatus().getCause() != null;
    }

    boolean needsUpgrade() {
        return getCause() instanceof UpgradeRequiredException;
    }

    public String describe() {
        return String.valueOf(getMessage());
    }
}
