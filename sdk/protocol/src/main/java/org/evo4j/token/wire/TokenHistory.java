package org.evo4j.token.wire;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.EncryptedNote;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.OnIdentity;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Transfer;

/** The documents with which Platform records token operations. They are never changed or removed. */
public final class TokenHistory {
    public static final Identifier CONTRACT = Identifier.parse("43gujrzZgXqcKBiScLa4T8XTDnRhenR9BLx8GWVHjPxF");

    private TokenHistory() {}

    /** Whether a document has the transition's id, and all its fields. What nodes fill in is not compared. */
    public static boolean records(Document document, TokenTransition transition) {
        boolean withinOffer = !(transition.action() instanceof Purchase purchase)
                || (document.get("purchaseCost").orElse(null) instanceof Number cost
                        && Long.compareUnsigned(cost.longValue(), purchase.maxCredits()) <= 0);
        return document.type().contract().id().equals(CONTRACT)
                && document.id().equals(transition.historyId())
                && document.ownerId().equals(transition.ownerId())
                && withinOffer
                && fields(transition).entrySet().stream()
                        .allMatch(field ->
                                comparable(document.get(field.getKey())).equals(comparable(field.getValue())));
    }

    private static Map<String, Optional<?>> fields(TokenTransition transition) {
        Map<String, Optional<?>> fields = new HashMap<>();
        TokenAction action = transition.action();
        fields.put("tokenId", Optional.of(transition.tokenId()));
        fields.put(action instanceof Transfer ? "publicNote" : "note", transition.note());
        if (action instanceof Burn burn) {
            fields.put("amount", Optional.of(burn.amount()));
        } else if (action instanceof Mint mint) {
            fields.put("amount", Optional.of(mint.amount()));
            mint.recipientId().ifPresent(id -> fields.put("recipientId", Optional.of(id)));
        } else if (action instanceof Transfer transfer) {
            fields.put("amount", Optional.of(transfer.amount()));
            fields.put("toIdentityId", Optional.of(transfer.recipientId()));
            putNote(fields, transfer.sharedNote(), "senderKeyIndex", "recipientKeyIndex", "encryptedSharedNote");
            putNote(
                    fields,
                    transfer.privateNote(),
                    "rootEncryptionKeyIndex",
                    "derivationEncryptionKeyIndex",
                    "encryptedPersonalNote");
        } else if (action instanceof OnIdentity named) {
            fields.put("frozenIdentityId", Optional.of(named.identityId()));
        } else if (action instanceof Claim claim) {
            fields.put("distributionType", Optional.of(TokenCodec.number(claim.distribution())));
        } else if (action instanceof SetPaused status) {
            fields.put("action", Optional.of(TokenCodec.number(status)));
        } else if (action instanceof ConfigUpdate update) {
            fields.put("changeItem", Optional.of(update.change().bytes()));
        } else if (action instanceof Purchase purchase) {
            fields.put("tokenAmount", Optional.of(purchase.amount()));
        } else if (action instanceof SetPrice offer) {
            fields.put("priceSchedule", offer.price().map(TokenCodec::priceBytes));
        }
        return fields;
    }

    private static void putNote(
            Map<String, Optional<?>> fields, Optional<EncryptedNote> note, String first, String second, String bytes) {
        fields.put(first, note.map(EncryptedNote::firstKeyIndex));
        fields.put(second, note.map(EncryptedNote::secondKeyIndex));
        fields.put(bytes, note.map(EncryptedNote::bytes));
    }

    /** Taking a write's own record for another's would pay twice, so forms of one value must compare equal. */
    private static Optional<?> comparable(Optional<?> value) {
        return value.filter(present -> !present.equals("") && !present.equals(Bytes.EMPTY))
                .map(present -> present instanceof Number number
                        ? number.longValue()
                        : present instanceof Identifier id ? id.bytes() : present);
    }
}
