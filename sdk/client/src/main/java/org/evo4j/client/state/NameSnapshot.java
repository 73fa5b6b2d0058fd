package org.evo4j.client.state;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.read.NameReads;
import org.evo4j.client.read.Reads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.dpns.Dpns;
import org.evo4j.identity.Chain;
import org.evo4j.kind.ProvedNames;
import org.evo4j.kind.document.NameRegisterKind;
import org.evo4j.name.Availability;
import org.evo4j.name.Contest;
import org.evo4j.name.Name;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;

/** The names of one {@link StateSnapshot}. It keeps the answers about votes for their receipts. */
final class NameSnapshot implements ProvedNames {
    private final StateSnapshot state;
    private final List<Observed<Optional<Document>>> contenders = new ArrayList<>();
    private final Map<Name, Observed<Contest>> contests = new HashMap<>();

    NameSnapshot(StateSnapshot state) {
        this.state = state;
    }

    @Override
    public Contest contest(DataContract dpns, Name name) {
        Observed<Contest> seen = state.read(NameReads.contest(dpns, name));
        contests.put(name, seen);
        return seen.value();
    }

    @Override
    public Optional<Document> contender(DataContract dpns, Name name, Identifier identityId) {
        Observed<Optional<Document>> seen = state.read(NameReads.contender(dpns, name, identityId));
        contenders.add(seen);
        return seen.value();
    }

    @Override
    public Availability availability(DataContract dpns, Name name) {
        Contest contest = name.isContested() ? contest(dpns, name) : Contest.NONE;
        boolean hasDomain = find(Dpns.domainQuery(dpns, name)).isPresent();
        boolean hasTombstone = !hasDomain
                && Dpns.tombstoneQuery(dpns, name).flatMap(this::find).isPresent();

        return Dpns.availability(
                contest, hasDomain, hasTombstone, Chain.of(state.newestBlock().chainId()), now());
    }

    @Override
    public Optional<Document> find(DocumentQuery query) {
        return state.read(Reads.documents(query)).value().documents().stream().findFirst();
    }

    @Override
    public Instant now() {
        return state.newestBlock().time();
    }

    /** The receipt for a domain that is in a vote, or was. */
    Optional<Receipt> receipt(SignedTransition signed) {
        Stream<Observed<?>> open = contenders.stream()
                .filter(seen -> seen.value().isPresent() && signed.isShownBy(seen.value()))
                .map(seen -> seen);
        Stream<Observed<?>> ended = NameRegisterKind.nameOf(signed).map(contests::get).stream()
                .filter(seen -> seen.value().formerContenders().contains(signed.ownerId()))
                .map(seen -> seen);
        return Stream.concat(open, ended)
                .findFirst()
                .flatMap(seen -> seen.receipt().apply(signed));
    }
}
