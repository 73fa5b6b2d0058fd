package org.evo4j.outbox.intent;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.state.Lane;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/**
 * What was asked for, without nonce, revision or signature.
 *
 * @param kind the operation
 * @param lane the author, and the contract unless one is being created
 * @param typeName the document type; empty for a contract
 * @param documentId the document, if it was named by id
 * @param earlierKey the write whose document it is, if it was named that way
 * @param number a replace's revision (0 for the next one), a price, or a greatest price
 * @param payload the properties, the recipient, the contract or the signed bytes
 * @param options what the caller chose
 */
public record Intent(
        Kind kind,
        Lane lane,
        String typeName,
        Optional<Identifier> documentId,
        Optional<String> earlierKey,
        long number,
        Bytes payload,
        WriteOptions options) {
    /** The names are stored, so they never change. */
    public enum Kind {
        CREATE,
        REPLACE,
        DELETE,
        TRANSFER,
        SET_PRICE,
        PURCHASE,
        CONTRACT_CREATE,
        CONTRACT_UPDATE,
        /** Bytes that the caller signed. */
        SIGNED,
        /** The outbox's own delete of nothing, which spends an abandoned write's nonce. */
        CLOSER;

        /** Whether it comes with its bytes, and so with the only nonce that it will ever have. */
        public boolean isSigned() {
            return this == SIGNED || this == CLOSER;
        }

        /** Whether it acts on a document that must exist. */
        public boolean needsDocument() {
            return this == REPLACE || this == DELETE || this == TRANSFER || this == SET_PRICE || this == PURCHASE;
        }
    }

    public static Intent ofSigned(Kind kind, SignedTransition signed) {
        Optional<DocumentTransition> write = Optional.of(signed.transition())
                .filter(DocumentTransition.class::isInstance)
                .map(DocumentTransition.class::cast);
        return new Intent(
                kind,
                Lane.of(signed.transition()),
                write.map(DocumentTransition::documentType).orElse(""),
                write.map(DocumentTransition::documentId),
                Optional.empty(),
                0,
                Bytes.of(signed.toBytes()),
                WriteOptions.defaults());
    }

    public static Bytes encode(Map<String, Object> properties) {
        return Bytes.of(new ByteWriter()
                .stringMap(properties, (out, value) -> ValueCodec.write(out, Value.of(value)))
                .toArray());
    }

    public Map<String, Value> properties() {
        return ValueCodec.readMap(new ByteReader(payload.toArray(), "stored write"));
    }

    public Intent withOptions(WriteOptions others) {
        return new Intent(kind, lane, typeName, documentId, earlierKey, number, payload, others);
    }

    /** Compares by meaning, since a newer contract may order the members of an object differently. */
    public boolean isSameWriteAs(Intent other) {
        return identity().equals(other.identity());
    }

    private List<Object> identity() {
        Object content = kind == Kind.CREATE || kind == Kind.REPLACE
                ? requireNonNull(Value.of(properties()).toJava())
                : payload;
        return List.of(kind, lane, typeName, documentId, earlierKey, number, content);
    }
}
