package org.evo4j.transition;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Document;
import org.evo4j.value.Value;

/**
 * A batch of one operation on one document, which is all that a batch may hold.
 *
 * @param ownerId the identity that signs and pays
 * @param contractId the document's contract
 * @param documentType the name of its type
 * @param documentId its id
 * @param nonce the identity's nonce for the contract
 * @param action what is done
 * @param tokenPayment consent to a token cost
 * @param feeAgreement consent to the type's action fees
 * @param userFeeIncrease the percentage added to the processing fee
 * @param framing the versions of the enclosing structures
 */
public record DocumentTransition(
        Identifier ownerId,
        Identifier contractId,
        String documentType,
        Identifier documentId,
        long nonce,
        DocumentAction action,
        Optional<TokenPayment> tokenPayment,
        Optional<FeeAgreement> feeAgreement,
        int userFeeIncrease,
        Framing framing)
        implements Transition {

    /** The versions of the batch and of its base, which are signed and so must survive decoding. */
    public record Framing(int batchVersion, int baseVersion) {
        /** Returns what evo4j sends: the oldest framing that every supported protocol takes and that holds the content. */
        public static Framing current(boolean hasFeeAgreement) {
            return new Framing(1, hasFeeAgreement ? 2 : 1);
        }
    }

    /** Checks that the framing can hold the payments. */
    public DocumentTransition {
        if ((tokenPayment.isPresent() && framing.baseVersion() < 1)
                || (feeAgreement.isPresent() && framing.baseVersion() < 2)) {
            throw new IllegalArgumentException(
                    "base version " + framing.baseVersion() + " has no room for these payments");
        }
    }

    /** Returns one without payments or a fee increase. */
    public static DocumentTransition of(
            Identifier ownerId, DocumentType type, Identifier documentId, long nonce, DocumentAction action) {
        return new DocumentTransition(
                ownerId,
                type.contract().id(),
                type.name(),
                documentId,
                nonce,
                action,
                Optional.empty(),
                Optional.empty(),
                0,
                Framing.current(false));
    }

    @Override
    public TransitionKind kind() {
        return switch (action.operation()) {
            case CREATE -> TransitionKind.DOCUMENT_CREATE;
            case REPLACE -> TransitionKind.DOCUMENT_REPLACE;
            case DELETE -> TransitionKind.DOCUMENT_DELETE;
            case TRANSFER -> TransitionKind.DOCUMENT_TRANSFER;
            case SET_PRICE -> TransitionKind.DOCUMENT_UPDATE_PRICE;
            case PURCHASE -> TransitionKind.DOCUMENT_PURCHASE;
        };
    }

    @Override
    public byte[] signableBytes() {
        return BatchCodec.encode(this);
    }

    /**
     * Whether a stored document, or its absence, is exactly what this write leaves behind. Values are compared as the
     * schema types them, without those that nodes drop or compute.
     */
    public boolean isShownBy(Optional<Document> stored) {
        if (stored.isEmpty() || action instanceof DocumentAction.Delete) {
            return stored.isEmpty() && action instanceof DocumentAction.Delete;
        }
        Document document = stored.get();
        long revision = action instanceof DocumentAction.Revising revising ? revising.revision() : 1;
        Identifier owner = action instanceof DocumentAction.Transfer transfer ? transfer.recipientId() : ownerId;
        if (!document.id().equals(documentId)
                || document.revision().orElse(1) != revision
                || !document.ownerId().equals(owner)) {
            return false;
        }
        if (action instanceof DocumentAction.Create create) {
            return holds(document, create.data());
        }
        if (action instanceof DocumentAction.Replace replace) {
            return holds(document, replace.data());
        }
        return document.price()
                .equals(
                        action instanceof DocumentAction.SetPrice offer
                                ? OptionalLong.of(offer.price())
                                : OptionalLong.empty());
    }

    private static boolean holds(Document document, Map<String, Value> data) {
        PropertyType.Struct body = document.type().body();
        return kept(body, PropertyValues.convertSigned(body, data)).equals(kept(body, document.properties()));
    }

    private static Map<Object, Object> kept(PropertyType.Struct type, Map<?, ?> values) {
        Map<Object, Object> kept = new HashMap<>(values);
        for (Property member : type.members()) {
            if (member.isTransient() || member.isGenerated()) {
                kept.remove(member.name());
            } else if (member.type() instanceof PropertyType.Struct struct
                    && values.get(member.name()) instanceof Map<?, ?> nested) {
                kept.put(member.name(), kept(struct, nested));
                kept.remove(member.name(), Map.of());
            }
        }
        return kept;
    }
}
