package org.evo4j.client.nonce;

import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.kind.TokenUse;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/** What a payment takes from its author. */
public record Debit(long credits, Optional<TokenUse> token) {
    static Debit of(UnsignedWrite write) {
        return new Debit(write.cost(), write.token());
    }

    static Debit of(SignedTransition signed) {
        return new Debit(Kinds.of(signed).cost(signed), Kinds.of(signed).tokenUse(signed));
    }

    public long tokens(Identifier tokenId) {
        return token.map(use -> use.debitOf(tokenId)).orElse(0L);
    }
}
