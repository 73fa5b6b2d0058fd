package org.evo4j.verify;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.wire.TokenCodec;

/** Claims about tokens. A map leaves out the ids that are proved absent, and has the others in the order of their bytes. */
public final class TokenClaims {
    private TokenClaims() {}

    /** Where a token is defined. */
    public record ContractInfo(Identifier contractId, int position) {}

    /** By identity. */
    public static Claim<Map<Identifier, Long>> balances(Identifier token, Collection<Identifier> identities) {
        return each(DrivePaths.tokenBalances(token), keys(identities), TokenClaims::sum);
    }

    /** By token. */
    public static Claim<Map<Identifier, Long>> balancesOf(Identifier identity, Collection<Identifier> tokens) {
        return each(DrivePaths.tokenBalances(), keysOf(identity, tokens), TokenClaims::sum);
    }

    /** By identity. */
    public static Claim<Map<Identifier, Boolean>> frozen(Identifier token, Collection<Identifier> identities) {
        return each(DrivePaths.tokenInfos(token), keys(identities), TokenClaims::flag);
    }

    /** By token. */
    public static Claim<Map<Identifier, Boolean>> frozenOf(Identifier identity, Collection<Identifier> tokens) {
        return each(DrivePaths.tokenInfos(), keysOf(identity, tokens), TokenClaims::flag);
    }

    public static Claim<Map<Identifier, Boolean>> paused(Collection<Identifier> tokens) {
        return each(DrivePaths.tokenStatuses(), keys(tokens), TokenClaims::flag);
    }

    public static Claim<Map<Identifier, TokenPrice>> prices(Collection<Identifier> tokens) {
        return each(DrivePaths.tokenPrices(), keys(tokens), match -> item(match, "price", TokenCodec::readPrice));
    }

    /** The proof also has the sum of all balances, which is left unread: the old envelope does not bind it. */
    public static Claim<OptionalLong> supply(Identifier token) {
        PathQuery query = PathQuery.element(DrivePaths.tokenSupply(token));
        return evidence -> only(evidence.answerPart(query)).stream()
                .mapToLong(TokenClaims::sum)
                .findFirst();
    }

    public static Claim<Optional<ContractInfo>> contractInfo(Identifier token) {
        PathQuery query = PathQuery.element(DrivePaths.tokenContractInfo(token));
        return evidence -> only(evidence.answer(query))
                .map(match -> item(match, "token's contract", in -> {
                    in.tag("version of a token's contract info", 0);
                    return new ContractInfo(in.identifier(), in.u16());
                }));
    }

    /** The power of each signer. */
    public static Claim<Map<Identifier, Long>> signers(SignersQuery query) {
        return each(
                DrivePaths.groupActionSigners(query.contractId(), query.group(), query.closed(), query.actionId()),
                Query.all(true),
                TokenClaims::sum);
    }

    /** Reads the results of a query on a tree whose keys are ids, by those ids. */
    private static <T> Claim<Map<Identifier, T>> each(List<Bytes> tree, Query ids, Function<Matches.Match, T> value) {
        PathQuery query = PathQuery.of(tree, ids);
        return evidence -> {
            Map<Identifier, T> found = new LinkedHashMap<>();
            for (Matches.Match match : evidence.answer(query).found()) {
                Evidence.requireNotInPlaceOfTree(match);
                found.put(Identifier.of(match.path().get(tree.size()).toArray()), value.apply(match));
            }
            return Collections.unmodifiableMap(found);
        };
    }

    private static Query keysOf(Identifier identity, Collection<Identifier> tokens) {
        return keys(tokens).withSubquery(Query.key(identity.bytes()));
    }

    private static Query keys(Collection<Identifier> ids) {
        return Query.of(ids.stream().map(id -> QueryItem.key(id.bytes())).toList(), true);
    }

    private static Optional<Matches.Match> only(Matches matches) {
        matches.found().forEach(Evidence::requireNotInPlaceOfTree);
        return Evidence.first(matches);
    }

    private static long sum(Matches.Match match) {
        if (match.element() instanceof Element.SumItem item) {
            return item.value();
        }
        throw new DecodeException("the state has no amount at " + match.path());
    }

    private static boolean flag(Matches.Match match) {
        return item(match, "token's state", in -> {
            in.tag("version of a token's state", 0);
            return in.bool();
        });
    }

    private static <T> T item(Matches.Match match, String what, Function<ByteReader, T> read) {
        ByteReader in = new ByteReader(Evidence.bytes(match), what);
        T value = read.apply(in);
        in.expectEnd();
        return value;
    }
}
