package org.evo4j.client.read;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import org.evo4j.contract.DataContract;
import org.evo4j.verify.Claim;
import org.jspecify.annotations.Nullable;

/**
 * One request, and the two ways to read its answer.
 *
 * @param contract the one that documents in the answer are decoded with
 */
record Question<T>(
        MessageLite request,
        Claim<T> claim,
        Plain<T> plain,
        @Nullable DataContract contract) {
    interface Plain<T> {
        T read(ParsedResponse reply) throws InvalidProtocolBufferException;
    }

    Question(MessageLite request, Claim<T> claim, Plain<T> plain) {
        this(request, claim, plain, null);
    }
}
