package org.evo4j.client;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.read.NameReads;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.client.state.StateSnapshot;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.dpns.Dpns;
import org.evo4j.name.Availability;
import org.evo4j.name.Contest;
import org.evo4j.name.Domain;
import org.evo4j.name.Name;
import org.evo4j.verify.VoteState;
import org.jspecify.annotations.Nullable;

/**
 * Verified reads of the name service, from {@link PlatformClient#names()}. Thread-safe.
 *
 * @since 0.2.0
 */
public final class Names {
    private final PlatformClient client;
    private final StateReader state;
    private final Supplier<CallDeadline> deadlines;
    private volatile @Nullable Observed<DataContract> contract;

    Names(PlatformClient client, StateReader state, Supplier<CallDeadline> deadlines) {
        this.client = client;
        this.state = state;
        this.deadlines = deadlines;
    }

    /** Reads the identity that a name points to. Names change hands, so store the identity and not the name. */
    public Optional<Identifier> resolve(Name name) {
        return domain(name).flatMap(Domain::identityId);
    }

    /** Reads the record of a name. One that has none may still not be {@linkplain #availability available}. */
    public Optional<Domain> domain(Name name) {
        return withContract(
                dpns -> domains(client.query(Dpns.domainQuery(dpns, name))).findFirst());
    }

    /** Reads the names that an identity holds and that point to it. Those that others have pointed to it are left out.
     *
     * @throws org.evo4j.query.InvalidQueryException up to protocol 13, if more than 100 names point to it
     */
    public List<Domain> ownedBy(Identifier identityId) {
        return withContract(dpns -> domains(client.query(Dpns.reverseQuery(dpns, identityId)))
                .filter(domain -> domain.ownerId().equals(identityId))
                .toList());
    }

    /**
     * Returns the names that begin with a prefix, or with one that looks like it, in the order of their normalised labels.
     * Pages are read as the stream is consumed.
     *
     * @throws IllegalArgumentException if no label can begin so
     */
    public Stream<Domain> search(String prefix) {
        String normalized = Name.normalizePrefix(prefix);
        return domains(client.query(Dpns.searchQuery(contract().value(), normalized)));
    }

    /** Reads the vote on a name, with all its contenders. Beyond 100 of them, the later ones may be from later blocks. */
    public Contest contest(Name name) {
        return name.isContested() ? withContract(dpns -> wholeContest(dpns, name)) : Contest.NONE;
    }

    /** Reads whether a name can be registered now. */
    public Availability availability(Name name) {
        return withContract(dpns -> new StateSnapshot(state, deadlines).names().availability(dpns, name));
    }

    private Contest wholeContest(DataContract dpns, Name name) {
        VoteState page = votes(dpns, name, Optional.empty());
        VoteState all = page;
        while (page.more() && !page.contenders().isEmpty()) {
            Identifier last =
                    page.contenders().get(page.contenders().size() - 1).identityId();
            page = votes(dpns, name, Optional.of(last));
            all = all.followedBy(page);
        }
        return all.toContest(dpns.documentType(Dpns.DOMAIN));
    }

    private VoteState votes(DataContract dpns, Name name, Optional<Identifier> after) {
        return state.read(NameReads.votes(dpns, name, after), deadlines.get()).value();
    }

    private static Stream<Domain> domains(Stream<Document> documents) {
        return documents.flatMap(document -> Dpns.nameOf(document).map(name -> new Domain(name, document)).stream());
    }

    /** An upgrade replaces the contract, so a read that first learns of one is made again. */
    private <T> T withContract(Function<DataContract, T> read) {
        Observed<DataContract> used = contract();
        T result = read.apply(used.value());
        return isCurrent(used) ? result : read.apply(contract().value());
    }

    private Observed<DataContract> contract() {
        Observed<DataContract> known = contract;
        if (known == null || !isCurrent(known)) {
            known = state.fetchContract(Dpns.CONTRACT_ID, deadlines.get())
                    .map(found -> found.orElseThrow(() -> new RefusedException(
                            ConsensusError.of(ErrorKind.DATA_CONTRACT_NOT_FOUND, Dpns.CONTRACT_ID))));
            contract = known;
        }
        return known;
    }

    private boolean isCurrent(Observed<DataContract> read) {
        return read.block().protocol().equals(state.knownProtocol());
    }
}
