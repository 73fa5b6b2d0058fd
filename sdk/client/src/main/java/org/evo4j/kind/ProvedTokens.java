package org.evo4j.kind;

import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;

/** The state of tokens, as a part of a {@link ProvedState}. */
public interface ProvedTokens {
    /** The token, perhaps from an older version of its contract. Nothing only if the current version lacks it. */
    Optional<TokenType> type(Identifier contractId, int position);

    long balance(Identifier tokenId, Identifier identityId);

    boolean isFrozen(Identifier tokenId, Identifier identityId);

    boolean isPaused(Identifier tokenId);

    long supply(Identifier tokenId);

    Optional<TokenPrice> price(Identifier tokenId);

    /** Who has signed an action of a group, among the open actions or the closed ones. Running it moves all to the closed. */
    Set<Identifier> signers(Identifier contractId, int groupPosition, Identifier actionId, boolean closed);
}
