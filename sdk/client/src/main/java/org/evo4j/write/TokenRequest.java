package org.evo4j.write;

import java.util.Objects;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.client.WriteOptions;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenType;

/**
 * An operation on a token, signed with a critical key. Platform records it in the token's history, which proves it. If
 * the token keeps no history of a transfer, mint, burn or purchase, that is refused unless its options {@linkplain
 * WriteOptions#acceptingUndecidable() accept} an undecidable outcome.
 *
 * @param token which one
 * @param action what is done
 * @param note public text of up to 2,048 bytes. A purchase and an approval have none
 * @param group the group that the author signs for, if it does not act alone
 * @since 0.2.0
 */
public record TokenRequest(TokenType token, TokenAction action, Optional<String> note, Optional<GroupStep> group)
        implements WriteRequest {
    /**
     * One member's signature on the action of a group.
     *
     * @param position the group's in the token's contract
     * @param actionId of the proposal that it approves; none for the proposal itself
     */
    public record GroupStep(int position, Optional<Identifier> actionId) {
        /** Checks that the position fits 16 bits. */
        public GroupStep {
            Objects.checkIndex(position, 1 << 16);
        }
    }

    /** Returns an action that the author takes alone, without a note. */
    public static TokenRequest of(TokenType token, TokenAction action) {
        return new TokenRequest(token, action, Optional.empty(), Optional.empty());
    }

    /** Returns a payment of this many units to another identity. */
    public static TokenRequest transfer(TokenType token, Identifier recipientId, long amount) {
        return of(token, new TokenAction.Transfer(recipientId, amount));
    }

    /** Returns the same with a public note. */
    public TokenRequest withNote(String text) {
        return new TokenRequest(token, action, Optional.of(text), group);
    }

    /** Returns the same as a proposal. The other members need the {@code groupActionId()} of its outcome's transition. */
    public TokenRequest proposedTo(int groupPosition) {
        return new TokenRequest(token, action, note, Optional.of(new GroupStep(groupPosition, Optional.empty())));
    }

    /** Returns the same as an approval of a proposal, whose action it must equal. */
    public TokenRequest approving(int groupPosition, Identifier actionId) {
        return new TokenRequest(token, action, note, Optional.of(new GroupStep(groupPosition, Optional.of(actionId))));
    }
}
