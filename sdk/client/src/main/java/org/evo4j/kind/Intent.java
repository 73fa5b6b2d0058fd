package org.evo4j.kind;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.WriteOptions;

/**
 * A request as an outbox stores it, without nonce or signature.
 *
 * @param kind the name of a {@link Kind}, or of a write that comes with its bytes
 * @param typeName the document type; empty for a contract
 * @param documentId the document, if it was named by id; for an {@code indexOnly} type, the id of its position
 * @param earlierKey the write whose document it is, if it was named that way
 * @param number the kind's to define: a revision or a price
 * @param undeclared whether it is a payment that was accepted without a sole writer, and is to be decided all the same
 * @param payload the kind's to define: properties, a recipient, a contract or signed bytes
 */
public record Intent(
        String kind,
        Lane lane,
        String typeName,
        Optional<Identifier> documentId,
        Optional<String> earlierKey,
        long number,
        Bytes payload,
        WriteOptions options,
        boolean undeclared) {
    /** Bytes that the caller signed. */
    public static final String SIGNED = "SIGNED";

    /** Bytes that the outbox signed only to spend an abandoned write's nonce. */
    public static final String CLOSER = "CLOSER";

    public static Intent of(
            String kind, Lane lane, String typeName, Optional<Identifier> documentId, long number, Bytes payload) {
        return new Intent(
                kind, lane, typeName, documentId, Optional.empty(), number, payload, WriteOptions.defaults(), false);
    }

    /** Whether it comes with its bytes, and so with the only nonce that it will ever have. */
    public boolean isSigned() {
        return kind.equals(SIGNED) || kind.equals(CLOSER);
    }

    /** Whether the outbox may sign it again under its nonce. */
    public boolean canBeSignedAgain() {
        return !kind.equals(SIGNED);
    }

    public Intent withOptions(WriteOptions others) {
        return new Intent(kind, lane, typeName, documentId, earlierKey, number, payload, others, undeclared);
    }

    public Intent withoutDeclaration() {
        return new Intent(kind, lane, typeName, documentId, earlierKey, number, payload, options, true);
    }

    public Intent withTarget(Optional<Identifier> id, Optional<String> key) {
        return new Intent(kind, lane, typeName, id, key, number, payload, options, undeclared);
    }

    public Intent withPayload(Bytes other) {
        return new Intent(kind, lane, typeName, documentId, earlierKey, number, other, options, undeclared);
    }

    public Intent withNumber(long other) {
        return new Intent(kind, lane, typeName, documentId, earlierKey, other, payload, options, undeclared);
    }
}
