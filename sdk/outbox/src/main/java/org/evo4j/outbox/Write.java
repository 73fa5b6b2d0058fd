package org.evo4j.outbox;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.state.Lane;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.intent.DocumentIntents;
import org.evo4j.outbox.intent.Intent;
import org.evo4j.outbox.intent.Intent.Kind;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.jspecify.annotations.Nullable;

/**
 * What an outbox should make happen. Immutable. It holds no nonce and no signature; those are added just in time.
 *
 * <p>A write that takes a {@link Target} acts on whatever revision the document has when the write's turn comes.
 */
public final class Write {
    private final Intent intent;
    private final @Nullable DocumentType type;

    private Write(Intent intent, @Nullable DocumentType type) {
        this.intent = intent;
        this.type = type;
    }

    /** Creates a new document, signed by its owner. */
    public static Write create(Document document) {
        if (document.hasId() || document.revision().orElse(1) != 1) {
            throw invalid("a create takes a new document, without an id and with a revision that is unset or 1");
        }
        DocumentType type = document.type();
        return new Write(
                new Intent(
                        Kind.CREATE,
                        Lane.of(document.ownerId(), type.contract().id()),
                        type.name(),
                        Optional.empty(),
                        Optional.empty(),
                        0,
                        Intent.encode(document.properties()),
                        WriteOptions.defaults()),
                type);
    }

    /** Replaces a fetched document with its {@linkplain Document#edit edit}. It fails if the document has changed since. */
    public static Write replace(Document edited) {
        if (!edited.hasId() || edited.isAsFetched() || edited.revision().orElse(0) < 2) {
            throw invalid("a replace needs the next revision, 2 or more; fetch the document and edit it");
        }
        return on(Target.of(edited), Kind.REPLACE, edited.revision().getAsLong(), Intent.encode(edited.properties()));
    }

    /** Replaces all properties of a document. */
    public static Write replace(Target target, Map<String, ?> properties) {
        return on(
                target,
                Kind.REPLACE,
                0,
                Intent.encode(
                        target.type.newDocument(target.authorId, properties).properties()));
    }

    /** Deletes a document. */
    public static Write delete(Target target) {
        return on(target, Kind.DELETE, 0, Bytes.EMPTY);
    }

    /** Gives a document to another identity. */
    public static Write transfer(Target target, Identifier recipientId) {
        return on(target, Kind.TRANSFER, 0, recipientId.bytes());
    }

    /** Offers a document for a price in credits. */
    public static Write setPrice(Target target, long price) {
        return on(target, Kind.SET_PRICE, price, Bytes.EMPTY);
    }

    /** Buys a document for the target's author, unless its price is then above {@code maxPrice} credits. */
    public static Write purchase(Target target, long maxPrice) {
        return on(target, Kind.PURCHASE, maxPrice, Bytes.EMPTY);
    }

    /** Publishes a contract. Its id is the {@code contractId()} of the outcome's transition. */
    public static Write contractCreate(DataContract contract, Identifier authorId) {
        return whole(Kind.CONTRACT_CREATE, new Lane(authorId, Optional.empty()), contract.toBytes());
    }

    /** Updates the contract with the same id. It is checked against the current version when its turn comes. */
    public static Write contractUpdate(DataContract next, Identifier authorId) {
        return whole(Kind.CONTRACT_UPDATE, Lane.of(authorId, next.id()), next.toBytes());
    }

    /** Delivers bytes that are already signed, which needs no key. They are never signed again, so they can fail for good. */
    public static Write signed(SignedTransition transition) {
        if (transition.kind() == TransitionKind.OTHER) {
            throw invalid("the outbox delivers document and contract writes only");
        }
        Preparer.checkSize(transition.size());
        return new Write(Intent.ofSigned(Kind.SIGNED, transition), null);
    }

    /**
     * Returns this write with a fee increase, a key id, entropy or maxima for its costs. Options are no part of what makes
     * two writes the same: those of the first submission stand.
     *
     * @throws IllegalArgumentException for a nonce, key, protocol or retry policy, which are the outbox's to choose
     */
    public Write withOptions(WriteOptions options) {
        if (intent.kind() == Kind.SIGNED) {
            throw new IllegalArgumentException("signed bytes take no options");
        }
        if (options.nonce().isPresent()
                || options.key().isPresent()
                || options.protocol().isPresent()
                || options.retryPolicy().isPresent()) {
            throw new IllegalArgumentException(
                    "the outbox chooses the nonce, protocol and retries itself, and takes a key by its id");
        }
        return new Write(intent.withOptions(options), type);
    }

    /** Returns what to store, after every check of a document write that needs no network. */
    Intent checked() {
        if (type != null) {
            DocumentIntents.rehearse(intent, type);
        }
        return intent;
    }

    private static Write on(Target target, Kind kind, long number, Bytes payload) {
        return new Write(
                new Intent(
                        kind,
                        Lane.of(target.authorId, target.type.contract().id()),
                        target.type.name(),
                        target.documentId,
                        target.key,
                        number,
                        payload,
                        WriteOptions.defaults()),
                target.type);
    }

    private static Write whole(Kind kind, Lane lane, byte[] contract) {
        Preparer.checkSize(contract.length);
        return new Write(
                new Intent(
                        kind,
                        lane,
                        "",
                        Optional.empty(),
                        Optional.empty(),
                        0,
                        Bytes.of(contract),
                        WriteOptions.defaults()),
                null);
    }

    private static ValidationException invalid(String rule) {
        return new ValidationException("write", List.of(new Violation("", rule)));
    }
}
