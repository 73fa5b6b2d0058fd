package org.evo4j.kind.token;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenAction.Unfreeze;
import org.evo4j.token.wire.TokenTransition;

/** Writes that spend a nonce of a token's contract and do nothing else: they name no one, so they fail in their block. */
public final class TokenClosers {
    private TokenClosers() {}

    /** One for an authentication key and one for a transfer key, or none if the contract has no token. */
    public static List<UnsignedWrite> of(DataContract contract, WriteContext context) {
        return contract.tokens().keySet().stream()
                .limit(1)
                .flatMap(position -> {
                    Identifier noOne = Identifier.of(context.random().get().toArray());
                    return Stream.of(new Unfreeze(noOne), new Transfer(noOne, 1))
                            .map(action -> TokenKind.unsigned(
                                    TokenTransition.of(
                                            context.authorId(), contract.id(), position, 1, action, Optional.empty()),
                                    context.protocol()));
                })
                .toList();
    }
}
