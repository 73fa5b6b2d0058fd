package org.evo4j.kind.token;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.contract.DocumentType;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.ProvedTokens;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Unfreeze;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.token.wire.TokenTransition;

/** What the state says of a token write whose nonce has closed. */
final class TokenEvidence {
    private TokenEvidence() {}

    static TargetState onceClosed(TokenTransition write, ProvedState state) {
        ProvedTokens tokens = state.tokens();
        Optional<TokenType> token = tokens.type(write.contractId(), write.position());
        if (token.isEmpty()) {
            return TargetState.of(Standing.NOT_APPLIED); // a contract never loses a token
        }
        if (write.group().isPresent()) {
            return new TargetState(
                    hasSigned(write, write.group().get(), tokens) ? Standing.MATCHES : Standing.NOT_APPLIED,
                    true,
                    Set.of());
        }
        if (token.get().keepsHistory(write.operation())) {
            DocumentType type = state.type(
                            TokenHistory.CONTRACT, write.operation().historyType())
                    .orElseThrow(() -> new UpgradeRequiredException("a network without the contract of token history"));
            return TargetState.of(
                    state.document(type, write.historyId())
                                    .filter(document -> TokenHistory.records(document, write))
                                    .isPresent()
                            ? Standing.RECORDED
                            : Standing.NOT_APPLIED);
        }
        return new TargetState(isAsWanted(write, tokens) ? Standing.MATCHES : Standing.UNKNOWN, true, Set.of());
    }

    /** Signatures move from the open action to the closed one, so they are read in that order. */
    private static boolean hasSigned(TokenTransition write, GroupSignature group, ProvedTokens tokens) {
        return Stream.of(false, true)
                .anyMatch(closed -> tokens.signers(write.contractId(), group.position(), group.actionId(), closed)
                        .contains(write.ownerId()));
    }

    /** A balance shows no payment, since anyone can change it. */
    private static boolean isAsWanted(TokenTransition write, ProvedTokens tokens) {
        if (write.action() instanceof Freeze freeze) {
            return tokens.isFrozen(write.tokenId(), freeze.identityId());
        } else if (write.action() instanceof Unfreeze unfreeze) {
            return !tokens.isFrozen(write.tokenId(), unfreeze.identityId());
        }
        return write.action() instanceof SetPrice offer
                && tokens.price(write.tokenId()).equals(offer.price());
    }
}
