package org.evo4j.client;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.client.read.TokenReads;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.verify.SignersQuery;
import org.evo4j.verify.TokenClaims;

/**
 * Verified reads of tokens, from {@link PlatformClient#tokens()}. Amounts are in a token's indivisible units. Thread-safe.
 *
 * @since 0.2.0
 */
public final class Tokens {
    private final PlatformClient client;

    Tokens(PlatformClient client) {
        this.client = client;
    }

    /**
     * Reads a token's definition by its id. It is never cached, since the decimals can change.
     *
     * @throws Evo4jException if the token is proved not to exist
     */
    public TokenType type(Identifier tokenId) {
        TokenClaims.ContractInfo place =
                client.read(TokenReads.contractInfo(tokenId)).orElseThrow(() -> missing(tokenId));
        return type(place.contractId(), place.position());
    }

    /**
     * Reads the token at a position of a contract, from 0. It is never cached.
     *
     * @throws RefusedException if the contract is proved not to exist
     * @throws IllegalArgumentException if it has no such token
     */
    public TokenType type(Identifier contractId, int position) {
        return new TokenType(
                client.fetchContract(contractId)
                        .orElseThrow(() ->
                                new RefusedException(ConsensusError.of(ErrorKind.DATA_CONTRACT_NOT_FOUND, contractId))),
                position);
    }

    /** Reads an identity's balance, which is 0 if it never held the token. */
    public long balance(TokenType token, Identifier identityId) {
        return client.read(TokenReads.balance(token.id(), identityId));
    }

    /** Reads the balance of each of any number of identities, a hundred a request, in the order asked for. */
    public Map<Identifier, Long> balances(TokenType token, Collection<Identifier> identityIds) {
        return PlatformClient.inPages(identityIds, page -> client.read(TokenReads.balances(token.id(), page)));
    }

    /** Reads an identity's balance of each of any number of tokens, a hundred a request, in the order asked for. */
    public Map<Identifier, Long> balancesOf(Identifier identityId, Collection<Identifier> tokenIds) {
        return PlatformClient.inPages(tokenIds, page -> client.read(TokenReads.balancesOf(identityId, page)));
    }

    /** Reads whether an identity's balance is frozen, so that it cannot spend the token. */
    public boolean isFrozen(TokenType token, Identifier identityId) {
        return client.read(TokenReads.frozen(token.id(), List.of(identityId))).contains(identityId);
    }

    /** Reads whether all transfers are stopped. */
    public boolean isPaused(TokenType token) {
        return client.read(TokenReads.paused(token.id()));
    }

    /**
     * Reads how many units exist.
     *
     * @throws Evo4jException if the token is proved not to exist
     */
    public long supply(TokenType token) {
        return client.read(TokenReads.supply(token.id())).orElseThrow(() -> missing(token.id()));
    }

    /** Reads the price, which a token that is not for sale lacks. */
    public Optional<TokenPrice> price(TokenType token) {
        return client.read(TokenReads.price(token.id()));
    }

    /**
     * Reads who has signed a group's action, and whether it has run. The result is empty if nobody has proposed it.
     *
     * @param group the group's position in the token's contract
     */
    public Optional<GroupAction> groupAction(TokenType token, int group, Identifier actionId) {
        return signers(token, group, actionId, false).or(() -> signers(token, group, actionId, true));
    }

    /** Calls {@link #history(TokenType, Identifier, Instant)} from the beginning. */
    public Stream<TokenEvent> history(TokenType token, Identifier identityId) {
        return history(token, identityId, Instant.EPOCH);
    }

    /**
     * Returns the transfers, mints, burns, claims, purchases, freezes and destructions that an identity signed or that
     * acted on its balance, each once, oldest first. Platform does not record their order within a block.
     *
     * <p>Pages are read as the stream is consumed, and it ends with the block that was the latest at its first use. It lacks
     * the operations for which the token {@linkplain TokenType#keepsHistory keeps no history}, and tokens that paid for
     * documents.
     *
     * @param since the earliest block time
     */
    public Stream<TokenEvent> history(TokenType token, Identifier identityId, Instant since) {
        return StreamSupport.stream(new TokenEvents(client, token, identityId, since), false);
    }

    private Optional<GroupAction> signers(TokenType token, int group, Identifier actionId, boolean closed) {
        SignersQuery query = new SignersQuery(token.contract().id(), group, closed, actionId);
        return Optional.of(client.read(TokenReads.signers(query)))
                .filter(signers -> !signers.isEmpty())
                .map(signers -> new GroupAction(signers, closed));
    }

    private Evo4jException missing(Identifier tokenId) {
        return new Evo4jException("there is no token " + tokenId + " on " + client.network()
                + "; a token has an id of its own, which is not its contract's");
    }
}
