package org.evo4j.client.state;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.client.read.TokenReads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.kind.ProvedTokens;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.SignersQuery;

/** The tokens of one {@link StateSnapshot}. It reads each thing once. */
final class TokenSnapshot implements ProvedTokens {
    private final StateSnapshot state;
    private final Map<List<Identifier>, Long> balances = new HashMap<>();
    private final Map<List<Identifier>, Boolean> frozen = new HashMap<>();
    private final Map<Identifier, Boolean> paused = new HashMap<>();
    private final Map<Identifier, Long> supplies = new HashMap<>();
    private final Map<Identifier, Optional<TokenPrice>> prices = new HashMap<>();
    private final Map<SignersQuery, Observed<Map<Identifier, Long>>> signers = new LinkedHashMap<>();

    TokenSnapshot(StateSnapshot state) {
        this.state = state;
    }

    @Override
    public Optional<TokenType> type(Identifier contractId, int position) {
        return state.contractWith(contractId, contract -> contract.tokens().containsKey(position))
                .map(contract -> new TokenType(contract, position));
    }

    @Override
    public long balance(Identifier tokenId, Identifier identityId) {
        return balances.computeIfAbsent(
                List.of(tokenId, identityId),
                any -> state.read(TokenReads.balance(tokenId, identityId)).value());
    }

    @Override
    public boolean isFrozen(Identifier tokenId, Identifier identityId) {
        return frozen.computeIfAbsent(
                List.of(tokenId, identityId),
                any -> state.read(TokenReads.frozen(tokenId, List.of(identityId)))
                        .value()
                        .contains(identityId));
    }

    @Override
    public boolean isPaused(Identifier tokenId) {
        return paused.computeIfAbsent(
                tokenId, any -> state.read(TokenReads.paused(tokenId)).value());
    }

    @Override
    public long supply(Identifier tokenId) {
        return supplies.computeIfAbsent(
                tokenId, any -> state.read(TokenReads.supply(tokenId)).value().orElse(0));
    }

    @Override
    public Optional<TokenPrice> price(Identifier tokenId) {
        return prices.computeIfAbsent(
                tokenId, any -> state.read(TokenReads.price(tokenId)).value());
    }

    @Override
    public Set<Identifier> signers(Identifier contractId, int groupPosition, Identifier actionId, boolean closed) {
        return signers.computeIfAbsent(
                        new SignersQuery(contractId, groupPosition, closed, actionId),
                        query -> state.read(TokenReads.signers(query)))
                .value()
                .keySet();
    }

    /** The receipt for a signature on a group's action, if an answer lists it. */
    Optional<Receipt> receipt(SignedTransition signed) {
        return signers.entrySet().stream()
                .filter(each ->
                        each.getKey().isAbout(signed) && each.getValue().value().containsKey(signed.ownerId()))
                .findFirst()
                .flatMap(each -> each.getValue().receipt().apply(signed));
    }
}
