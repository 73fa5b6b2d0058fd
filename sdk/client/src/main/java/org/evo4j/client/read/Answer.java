package org.evo4j.client.read;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.contract.DataContract;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/** What one node said. Nothing in it is believed until {@link #verify} returns. Immutable. */
public final class Answer<T> {
    private final Method method;
    private final Question<T> question;
    private final byte[] response;
    private final ParsedResponse reply;

    Answer(Method method, Question<T> question, byte[] response) {
        this.method = method;
        this.question = question;
        this.response = response;
        this.reply = ParsedResponse.parse(method, response);
    }

    /** Whether there is anything to verify. A wait may honestly end without; {@link #unproved} then says how. */
    public boolean hasProof() {
        return reply.proof() != null;
    }

    /** Returns the proved result, or throws as {@link Verifier#verify} does. It can be tried again. */
    public Verified<T> verify(Verifier verifier) {
        return reply.verify(question.claim(), verifier);
    }

    /** Returns the node's word, from a call without proofs or a wait that brought none. */
    public T unproved() {
        try {
            return question.plain().read(reply);
        } catch (InvalidProtocolBufferException e) {
            throw new InvalidProofException("the result of " + method.rpcName() + " is not valid protobuf", e);
        }
    }

    /** Returns the block that the node names, if it names one. */
    public Optional<BlockInfo> unprovedBlock() {
        return reply.block();
    }

    public Method method() {
        return method;
    }

    public Bytes request() {
        return Bytes.of(question.request().toByteArray());
    }

    public Bytes response() {
        return Bytes.of(response);
    }

    /** Returns the contract that its documents are decoded with. */
    public Optional<DataContract> contract() {
        return Optional.ofNullable(question.contract());
    }
}
