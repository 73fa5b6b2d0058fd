package org.evo4j.verify;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.proof.InvalidProofException;
import org.jspecify.annotations.Nullable;

/** Claims about identities. An empty result is proved absence. */
public final class IdentityClaims {
    private IdentityClaims() {}

    public record BalanceAndRevision(long balance, long revision) {}

    public static Claim<Optional<Identity>> identity(Identifier id) {
        return evidence -> readIdentity(id, evidence.answer(identityQuery(id)));
    }

    public static Claim<Optional<Identity>> byUniqueKeyHash(Bytes hash) {
        PathQuery lookup = PathQuery.element(DrivePaths.uniqueKeyHash(hash));
        return evidence -> {
            Optional<Identifier> holder = Evidence.first(evidence.answerPart(lookup))
                    .map(Evidence::bytes)
                    .map(Identifier::of);
            Matches all = evidence.answer(
                    holder.map(id -> lookup.merge(identityQuery(id))).orElse(lookup));
            return holder.flatMap(id -> readIdentity(id, all));
        };
    }

    /** The first holder of a key, in the order of ids. */
    public static Claim<Optional<Identity>> bySharedKeyHash(Bytes hash, @Nullable Identifier after) {
        Query holders = Query.of(List.of(after == null ? QueryItem.ALL : QueryItem.above(after.bytes())), true);
        PathQuery lookup = PathQuery.of(DrivePaths.sharedKeyHash(hash), holders).withLimit(1);
        return evidence -> Evidence.first(evidence.answer(lookup))
                .flatMap(holder ->
                        identity(Identifier.of(holder.key().toArray())).read(evidence.companion()));
    }

    /** The keys with these ids, or all if none is given. */
    public static Claim<List<IdentityKey>> keys(Identifier id, List<Long> keyIds, int limit) {
        Query keys = keyIds.isEmpty()
                ? Query.all(true)
                : Query.of(
                        keyIds.stream()
                                .map(DrivePaths::keyId)
                                .map(QueryItem::key)
                                .toList(),
                        true);
        return evidence -> evidence
                .answer(PathQuery.of(DrivePaths.keys(id), keys).withLimit(limit))
                .found()
                .stream()
                .map(match -> IdentityKey.fromBytes(Evidence.bytes(match)))
                .toList();
    }

    public static Claim<OptionalLong> balance(Identifier id) {
        return number(DrivePaths.balance(id));
    }

    public static Claim<Optional<BalanceAndRevision>> balanceAndRevision(Identifier id) {
        return evidence -> readTotals(id, evidence.answer(totalsQuery(id)));
    }

    /** The nonce as stored, with its bits for skipped values. */
    public static Claim<OptionalLong> identityNonce(Identifier id) {
        return number(DrivePaths.identityNonce(id));
    }

    public static Claim<OptionalLong> contractNonce(Identifier id, Identifier contractId) {
        return number(DrivePaths.contractNonce(id, contractId));
    }

    private static Claim<OptionalLong> number(List<Bytes> path) {
        return evidence -> numberAt(path, evidence.answer(PathQuery.element(path)));
    }

    static OptionalLong numberAt(List<Bytes> path, Matches matches) {
        for (Matches.Match match : matches.found()) {
            if (match.path().equals(path)) {
                if (match.element() instanceof Element.SumItem sum) {
                    return OptionalLong.of(sum.value());
                }
                ByteReader in = new ByteReader(Evidence.bytes(match), "stored number");
                long number = in.fixed(8);
                in.expectEnd();
                return OptionalLong.of(number);
            }
            Evidence.requireNotInPlaceOfTree(match);
        }
        return OptionalLong.empty();
    }

    private static PathQuery totalsQuery(Identifier id) {
        return PathQuery.element(DrivePaths.balance(id)).merge(PathQuery.element(DrivePaths.revision(id)));
    }

    private static PathQuery identityQuery(Identifier id) {
        return totalsQuery(id).merge(PathQuery.of(DrivePaths.keys(id), Query.all(true)));
    }

    private static Optional<BalanceAndRevision> readTotals(Identifier id, Matches matches) {
        OptionalLong balance = numberAt(DrivePaths.balance(id), matches);
        OptionalLong revision = numberAt(DrivePaths.revision(id), matches);
        if (balance.isPresent() != revision.isPresent()) {
            throw partial(id);
        }
        return balance.isEmpty()
                ? Optional.empty()
                : Optional.of(new BalanceAndRevision(balance.getAsLong(), revision.getAsLong()));
    }

    private static Optional<Identity> readIdentity(Identifier id, Matches matches) {
        List<Bytes> tree = DrivePaths.keys(id);
        List<IdentityKey> keys = matches.found().stream()
                .filter(match -> match.path().size() > tree.size()
                        && match.path().subList(0, tree.size()).equals(tree))
                .map(match -> IdentityKey.fromBytes(Evidence.bytes(match)))
                .toList();
        Optional<BalanceAndRevision> totals = readTotals(id, matches);
        if (totals.isEmpty() && !keys.isEmpty()) {
            throw partial(id);
        }
        return totals.map(found -> new Identity(id, keys, found.balance(), found.revision()));
    }

    private static InvalidProofException partial(Identifier id) {
        return new InvalidProofException("the proof shows only a part of identity " + id);
    }
}
