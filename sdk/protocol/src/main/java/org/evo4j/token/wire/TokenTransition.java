package org.evo4j.token.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;

/**
 * A batch of one operation on a token, before it is signed.
 *
 * @param tokenId as it was sent; nodes check it against the contract and the position
 * @param nonce the owner's for the contract, which its documents share
 */
public record TokenTransition(
        Identifier ownerId,
        Identifier contractId,
        int position,
        Identifier tokenId,
        long nonce,
        Optional<GroupSignature> group,
        TokenAction action,
        Optional<String> note,
        int userFeeIncrease) {

    /** Returns one without a group or a fee increase. */
    public static TokenTransition of(
            Identifier ownerId,
            Identifier contractId,
            int position,
            long nonce,
            TokenAction action,
            Optional<String> note) {
        return new TokenTransition(
                ownerId,
                contractId,
                position,
                TokenType.deriveId(contractId, position),
                nonce,
                Optional.empty(),
                action,
                note,
                0);
    }

    public TokenTransition with(Optional<GroupSignature> otherGroup, int otherFeeIncrease) {
        return new TokenTransition(
                ownerId, contractId, position, tokenId, nonce, otherGroup, action, note, otherFeeIncrease);
    }

    public TokenOperation operation() {
        return action.operation();
    }

    public byte[] signableBytes() {
        return TokenCodec.write(this);
    }

    /** The id of the history document that it leaves, if it leaves one. It does not depend on the amount or the recipient. */
    public Identifier historyId() {
        return Identifier.of(Hashes.doubleSha256(new ByteWriter()
                .identifier(tokenId)
                .identifier(ownerId)
                .raw(("history_" + operation().historyType()).getBytes(UTF_8))
                .fixed(nonce, 8)
                .toArray()));
    }
}
