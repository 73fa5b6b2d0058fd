package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.evo4j.Identifier;
import org.evo4j.proto.HoldingsRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.SignersRequest;
import org.evo4j.token.TokenPrice;
import org.evo4j.verify.Claim;
import org.evo4j.verify.SignersQuery;
import org.evo4j.verify.TokenClaims;

/** The reads of tokens and of groups' actions. A read of several ids takes 1 to 100, and gives all as of one block. */
public final class TokenReads {
    /** The most that nodes answer at once. */
    private static final int MAX_IDS = 100;

    private TokenReads() {}

    /** It is 0 for an identity that never held the token, and for one that does not exist. */
    public static Read<Long> balance(Identifier token, Identifier identity) {
        return balances(token, List.of(identity), found -> found.getOrDefault(identity, 0L));
    }

    /** The balance of each identity. */
    public static Read<Map<Identifier, Long>> balances(Identifier token, Collection<Identifier> identities) {
        List<Identifier> asked = asked(identities);
        return balances(token, asked, found -> withZeros(asked, found));
    }

    /** An identity's balance of each token. */
    public static Read<Map<Identifier, Long>> balancesOf(Identifier identity, Collection<Identifier> tokens) {
        List<Identifier> asked = asked(tokens);
        return holdings(
                Method.TOKEN_BALANCES_OF_IDENTITY,
                () -> "identity " + identity,
                identity,
                asked,
                TokenClaims.balancesOf(identity, asked).map(found -> withZeros(asked, found)),
                reply -> withZeros(asked, PlainTokens.balances(reply, asked)));
    }

    /** Those of the identities whose balance is frozen. */
    public static Read<Set<Identifier>> frozen(Identifier token, Collection<Identifier> identities) {
        List<Identifier> asked = asked(identities);
        return holdings(
                Method.TOKEN_INFOS,
                naming(token),
                token,
                asked,
                TokenClaims.frozen(token, asked).map(TokenReads::whereTrue),
                reply -> whereTrue(PlainTokens.frozen(reply, asked)));
    }

    public static Read<Boolean> paused(Identifier token) {
        return ofToken(
                Method.TOKEN_STATUSES,
                token,
                TokenClaims.paused(List.of(token)).map(found -> found.getOrDefault(token, false)),
                reply -> PlainTokens.paused(reply, token));
    }

    /** Empty if the token is not for sale. */
    public static Read<Optional<TokenPrice>> price(Identifier token) {
        return ofToken(
                Method.TOKEN_PRICES,
                token,
                TokenClaims.prices(List.of(token)).map(found -> Optional.ofNullable(found.get(token))),
                reply -> PlainTokens.price(reply, token));
    }

    /** Empty if there is no such token. */
    public static Read<OptionalLong> supply(Identifier token) {
        return Reads.byId(
                Method.TOKEN_SUPPLY,
                naming(token),
                token.bytes(),
                OptionalLong.empty(),
                TokenClaims.supply(token),
                PlainTokens::supply);
    }

    /** Empty if there is no such token. */
    public static Read<Optional<TokenClaims.ContractInfo>> contractInfo(Identifier token) {
        return Reads.byId(
                Method.TOKEN_CONTRACT_INFO,
                naming(token),
                token.bytes(),
                Optional.empty(),
                TokenClaims.contractInfo(token),
                PlainTokens::contractInfo);
    }

    /** The power of each signer. An action moves from open to closed when it runs, so read them in that order. */
    public static Read<Map<Identifier, Long>> signers(SignersQuery query) {
        return new Read<>(
                Method.GROUP_ACTION_SIGNERS,
                () -> "action " + query.actionId(),
                Map.of(),
                (protocol, prove) -> new Question<>(
                        SignersRequest.newBuilder()
                                .setV0(SignersRequest.V0
                                        .newBuilder()
                                        .setContractId(wire(query.contractId()))
                                        .setGroupPosition(query.group())
                                        .setClosed(query.closed())
                                        .setActionId(wire(query.actionId()))
                                        .setProve(prove))
                                .build(),
                        TokenClaims.signers(query),
                        PlainTokens::signers));
    }

    private static <T> Read<T> balances(
            Identifier token, List<Identifier> asked, Function<Map<Identifier, Long>, T> part) {
        return holdings(
                Method.TOKEN_BALANCES,
                naming(token),
                token,
                asked,
                TokenClaims.balances(token, asked).map(part),
                reply -> part.apply(PlainTokens.balances(reply, asked)));
    }

    private static <T> Read<T> holdings(
            Method method,
            Supplier<String> subject,
            Identifier id,
            List<Identifier> asked,
            Claim<T> claim,
            Question.Plain<T> plain) {
        List<ByteString> ids = asked.stream().map(TokenReads::wire).toList();
        return new Read<>(
                method,
                subject,
                null,
                (protocol, prove) -> new Question<>(
                        HoldingsRequest.newBuilder()
                                .setV0(HoldingsRequest.V0
                                        .newBuilder()
                                        .setId(wire(id))
                                        .addAllIds(ids)
                                        .setProve(prove))
                                .build(),
                        claim,
                        plain));
    }

    private static <T> Read<T> ofToken(Method method, Identifier token, Claim<T> claim, Question.Plain<T> plain) {
        return new Read<>(
                method,
                naming(token),
                null,
                (protocol, prove) -> new Question<>(
                        IdsRequest.newBuilder()
                                .setV0(IdsRequest.V0
                                        .newBuilder()
                                        .addIds(wire(token))
                                        .setProve(prove))
                                .build(),
                        claim,
                        plain));
    }

    private static List<Identifier> asked(Collection<Identifier> ids) {
        List<Identifier> asked = ids.stream().distinct().toList();
        if (asked.isEmpty() || asked.size() > MAX_IDS) {
            throw new IllegalArgumentException("one answer holds 1 to " + MAX_IDS + " ids, not " + asked.size());
        }
        return asked;
    }

    private static Map<Identifier, Long> withZeros(List<Identifier> asked, Map<Identifier, Long> found) {
        Map<Identifier, Long> all = new LinkedHashMap<>();
        asked.forEach(id -> all.put(id, found.getOrDefault(id, 0L)));
        return Collections.unmodifiableMap(all);
    }

    private static Set<Identifier> whereTrue(Map<Identifier, Boolean> flags) {
        return flags.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableSet());
    }

    private static Supplier<String> naming(Identifier token) {
        return () -> "token " + token;
    }

    private static ByteString wire(Identifier id) {
        return Reads.wire(id.bytes());
    }
}
