package org.evo4j.token.wire;

import java.util.Map;
import java.util.TreeMap;
import org.evo4j.codec.Unsigned;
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

/** The JSON members of a signed token transition. */
public final class TokenJson {
    private TokenJson() {}

    public static void write(Map<String, Object> json, SignedToken signed) {
        TokenTransition transition = signed.transition();
        json.put("ownerId", transition.ownerId());
        json.put("contractId", transition.contractId());
        json.put("nonce", Unsigned.of(transition.nonce()));
        json.put("userFeeIncrease", transition.userFeeIncrease());
        json.put("keyId", signed.keyId());
        json.put("tokenId", transition.tokenId());
        json.put("tokenPosition", transition.position());
        json.put("historyDocumentId", transition.historyId());
        writeAction(json, transition.action());
        transition.note().ifPresent(note -> json.put("note", note));
        transition
                .group()
                .ifPresent(group -> json.put(
                        "group",
                        new TreeMap<>(Map.of(
                                "position",
                                group.position(),
                                "actionId",
                                group.actionId(),
                                "proposer",
                                group.proposer()))));
    }

    private static void writeAction(Map<String, Object> json, TokenAction action) {
        if (action instanceof Burn burn) {
            json.put("amount", Unsigned.of(burn.amount()));
        } else if (action instanceof Mint mint) {
            json.put("amount", Unsigned.of(mint.amount()));
            mint.recipientId().ifPresent(id -> json.put("recipientId", id));
        } else if (action instanceof Transfer transfer) {
            json.put("amount", Unsigned.of(transfer.amount()));
            json.put("recipientId", transfer.recipientId());
            transfer.sharedNote()
                    .ifPresent(note -> json.put("sharedNote", note(note, "senderKeyIndex", "recipientKeyIndex")));
            transfer.privateNote()
                    .ifPresent(note -> json.put("privateNote", note(note, "rootKeyIndex", "derivationKeyIndex")));
        } else if (action instanceof OnIdentity named) {
            json.put("frozenIdentityId", named.identityId());
        } else if (action instanceof Claim claim) {
            json.put(
                    "distribution",
                    switch (claim.distribution()) {
                        case PRE_PROGRAMMED -> "preProgrammed";
                        case PERPETUAL -> "perpetual";
                        case ONCE_PER_IDENTITY -> "oncePerIdentity";
                    });
        } else if (action instanceof SetPaused status) {
            json.put("action", status.paused() ? "pause" : "resume");
        } else if (action instanceof ConfigUpdate update) {
            json.put("changeItem", update.change().bytes());
            json.put("setting", update.change().setting());
            json.put("value", update.change().value());
        } else if (action instanceof Purchase purchase) {
            json.put("amount", Unsigned.of(purchase.amount()));
            json.put("totalPrice", Unsigned.of(purchase.maxCredits()));
        } else if (action instanceof SetPrice offer) {
            offer.price().ifPresent(price -> json.putAll(price.toMap()));
        }
    }

    private static Map<String, Object> note(EncryptedNote note, String first, String second) {
        return new TreeMap<>(Map.of(first, note.firstKeyIndex(), second, note.secondKeyIndex(), "bytes", note.bytes()));
    }
}
