package org.evo4j.client.read;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.function.Supplier;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.node.Unary;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.query.InvalidQueryException;
import org.jspecify.annotations.Nullable;

/** Something to ask any node, any number of times. {@link Reads} makes them. Immutable. */
public final class Read<T> {
    private final Method method;
    private final Supplier<String> subject;
    private final Asking<T> asking;
    private final @Nullable T notFound;

    interface Asking<T> {
        Question<T> at(ProtocolVersion protocol, boolean prove);
    }

    /** Without proofs, nodes report some absences as NOT_FOUND. {@code notFound} is the result then. */
    Read(Method method, Supplier<String> subject, @Nullable T notFound, Asking<T> asking) {
        this.method = method;
        this.subject = subject;
        this.asking = asking;
        this.notFound = notFound;
    }

    /** Returns the same read, which errors say is about something else. */
    public Read<T> about(String other) {
        return new Read<>(method, () -> other, notFound, asking);
    }

    public Method method() {
        return method;
    }

    /**
     * Makes one attempt, blocking the calling thread.
     *
     * @throws StatusRuntimeException as the transport or the node raised it
     * @throws InvalidProofException if the answer is not a message of this method
     * @throws InvalidQueryException if this protocol version cannot answer the query
     */
    public Answer<T> call(Channel channel, CallOptions options, ProtocolVersion protocol, boolean prove) {
        return start(channel, options, protocol, prove).get();
    }

    /** Starts one attempt beside others. Getting the answer blocks, and throws as {@link #call} does. */
    public Supplier<Answer<T>> start(Channel channel, CallOptions options, ProtocolVersion protocol, boolean prove) {
        Question<T> question = asking.at(protocol, prove);
        Supplier<byte[]> response = Unary.start(
                channel, method.descriptor(), options, question.request().toByteArray());
        return () -> answer(question, prove, response);
    }

    private Answer<T> answer(Question<T> question, boolean prove, Supplier<byte[]> response) {
        try {
            return new Answer<>(method, question, response.get());
        } catch (StatusRuntimeException e) {
            T absent = notFound;
            if (prove || absent == null || e.getStatus().getCode() != Status.Code.NOT_FOUND) {
                throw e;
            }
            return new Answer<>(
                    method, new Question<>(question.request(), question.claim(), reply -> absent), new byte[0]);
        }
    }

    /** Takes a response that was fetched in some other way, with proofs on. */
    public Answer<T> answeredBy(byte[] response, ProtocolVersion protocol) {
        return new Answer<>(method, asking.at(protocol, true), response.clone());
    }

    @Override
    public String toString() {
        return method.rpcName() + " for " + subject.get();
    }
}
