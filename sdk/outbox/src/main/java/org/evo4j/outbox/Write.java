package org.evo4j.outbox;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.kind.Intent;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.document.IndexOnlyDeleteKind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.IntentCodec;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.ContractRequest;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.WriteRequest;

/**
 * What an outbox should make happen. Immutable. It holds no nonce and no signature; those are added just in time.
 *
 * <p>A write that takes a {@link Target} acts on whatever revision the document has when the write's turn comes.
 */
public final class Write {
    private final Intent intent;
    private final Consumer<WriteOptions> offlineCheck;

    private Write(Intent intent, Consumer<WriteOptions> offlineCheck) {
        this.intent = intent;
        this.offlineCheck = offlineCheck;
    }

    /**
     * Makes any request happen, signed by this identity. A replace fails if its document has changed since it was
     * fetched. Every other request acts on the document as it is when the write's turn comes.
     *
     * @since 0.2.0
     */
    public static Write of(WriteRequest request, Identifier authorId) {
        RequestKind<WriteRequest> kind = Kinds.of(request);
        return new Write(kind.store(request, authorId), options -> kind.checkOffline(request, authorId, options));
    }

    /** Creates a new document, signed by its owner. */
    public static Write create(Document document) {
        return of(new DocumentRequest.Create(document), document.ownerId());
    }

    /** Replaces a fetched document with its {@linkplain Document#edit edit}. It fails if the document has changed since. */
    public static Write replace(Document edited) {
        return of(new DocumentRequest.Replace(edited), edited.ownerId());
    }

    /** Replaces all properties of a document. */
    public static Write replace(Target target, Map<String, ?> properties) {
        Write pinned = on(
                target,
                new DocumentRequest.Replace(
                        standIn(target).properties(properties).revision(2).build()));
        return new Write(pinned.intent.withNumber(0), pinned.offlineCheck);
    }

    /** Deletes a document. */
    public static Write delete(Target target) {
        if (target.type.indexOnly() && target.key.isPresent()) {
            return new Write(
                    IndexOnlyDeleteKind.ofEarlierWrite(target.type, target.authorId, target.key.get()), options -> {});
        }
        return target.byValues
                .map(document -> of(new DocumentRequest.Delete(document), target.authorId))
                .orElseGet(() ->
                        on(target, new DocumentRequest.Delete(standIn(target).build())));
    }

    /** Gives a document to another identity. */
    public static Write transfer(Target target, Identifier recipientId) {
        return on(target, new DocumentRequest.Transfer(standIn(target).build(), recipientId));
    }

    /** Offers a document for a price in credits. */
    public static Write setPrice(Target target, long price) {
        return on(target, new DocumentRequest.SetPrice(standIn(target).build(), price));
    }

    /** Buys a document for the target's author, unless its price is then above {@code maxPrice} credits. */
    public static Write purchase(Target target, long maxPrice) {
        Document offered = standIn(target)
                .ownerId(DataContract.UNASSIGNED)
                .price(OptionalLong.of(0))
                .build();
        return on(target, new DocumentRequest.Purchase(offered, maxPrice));
    }

    /** Publishes a contract. Its id is the {@code contractId()} of the outcome's transition. */
    public static Write contractCreate(DataContract contract, Identifier authorId) {
        return of(new ContractRequest.Create(contract), authorId);
    }

    /** Updates the contract with the same id. It is checked against the current version when its turn comes. */
    public static Write contractUpdate(DataContract next, Identifier authorId) {
        return of(new ContractRequest.Update(next), authorId);
    }

    /** Delivers bytes that are already signed, which needs no key. They are never signed again, so they can fail for good. */
    public static Write signed(SignedTransition transition) {
        if (Kinds.find(transition).isEmpty()) {
            throw invalid("the outbox delivers only the kinds of write that evo4j can make, and not "
                    + transition.operation());
        }
        if (transition.nonce() < 1 || transition.nonce() > NonceState.MAX_NONCE) {
            throw invalid("a nonce is from 1 to " + NonceState.MAX_NONCE + ", so these bytes can never run");
        }
        UnsignedWrite.checkSize(transition.size());
        return new Write(IntentCodec.ofSigned(Intent.SIGNED, transition), options -> {});
    }

    /**
     * Returns this write with a fee increase, a key id, entropy or maxima for its costs. Options are no part of what makes
     * two writes the same: those of the first submission stand.
     *
     * @throws IllegalArgumentException for a nonce, key, protocol or retry policy, which are the outbox's to choose
     */
    public Write withOptions(WriteOptions options) {
        if (intent.isSigned()) {
            throw new IllegalArgumentException("signed bytes take no options");
        }
        if (options.nonce().isPresent()
                || options.key().isPresent()
                || options.protocol().isPresent()
                || options.retryPolicy().isPresent()) {
            throw new IllegalArgumentException(
                    "the outbox chooses the nonce, protocol and retries itself, and takes a key by its id");
        }
        return new Write(intent.withOptions(options), offlineCheck);
    }

    Intent intent() {
        return intent;
    }

    /** Returns what to store, after every check that needs no network. */
    Intent checked() {
        offlineCheck.accept(intent.options());
        return intent;
    }

    private static Write on(Target target, DocumentRequest request) {
        Write write = of(request, target.authorId);
        return new Write(write.intent.withTarget(target.documentId, target.key), write.offlineCheck);
    }

    /** Stands for the target in the checks at submission, when the document itself may not exist yet. */
    private static Document.Builder standIn(Target target) {
        return Document.builder(target.type, target.authorId)
                .id(DataContract.UNASSIGNED)
                .revision(1);
    }

    private static ValidationException invalid(String rule) {
        return new ValidationException("write", List.of(new Violation("", rule)));
    }
}
