package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.function.Function;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.dpns.Dpns;
import org.evo4j.name.Contest;
import org.evo4j.name.Name;
import org.evo4j.verify.VoteClaims;
import org.evo4j.verify.VoteQuery;
import org.evo4j.verify.VoteState;

/** The reads of the vote on a name. Its domain is an ordinary document, which {@link Dpns} finds. */
public final class NameReads {
    private NameReads() {}

    /** How the contest stands, with the first 100 contenders of an open vote. */
    public static Read<Contest> contest(DataContract dpns, Name name) {
        DocumentType domain = dpns.documentType(Dpns.DOMAIN);
        return read(domain, name, everything(dpns, name, Optional.empty()), state -> state.toContest(domain));
    }

    /** The poll and the first 100 contenders, or without the poll, the 100 after one of them. */
    public static Read<VoteState> votes(DataContract dpns, Name name, Optional<Identifier> after) {
        return read(dpns.documentType(Dpns.DOMAIN), name, everything(dpns, name, after), state -> state);
    }

    /**
     * The domain with which an identity contends in the open vote, however many others do. Nodes leave the poll out of
     * this answer, so to tell "not yet" from "no longer", read {@link #contest} after it.
     */
    public static Read<Optional<Document>> contender(DataContract dpns, Name name, Identifier identity) {
        DocumentType domain = dpns.documentType(Dpns.DOMAIN);
        VoteQuery query = new VoteQuery(
                dpns.id(),
                Dpns.DOMAIN,
                Dpns.contestedValues(name),
                VoteQuery.Content.DOCUMENTS,
                false,
                Optional.of(new VoteQuery.Start(identity, true)),
                1);
        return read(domain, name, query, state -> state.documentOf(identity, domain));
    }

    private static VoteQuery everything(DataContract dpns, Name name, Optional<Identifier> after) {
        return new VoteQuery(
                dpns.id(),
                Dpns.DOMAIN,
                Dpns.contestedValues(name),
                VoteQuery.Content.DOCUMENTS_AND_TALLIES,
                true,
                after.map(last -> new VoteQuery.Start(last, false)),
                VoteQuery.MAX_COUNT);
    }

    private static <T> Read<T> read(DocumentType domain, Name name, VoteQuery query, Function<VoteState, T> part) {
        return new Read<>(
                Method.VOTE_STATE,
                () -> "name " + name,
                null,
                (protocol, prove) -> new Question<>(
                        VoteMessages.write(query, Dpns.CONTESTED_INDEX, prove),
                        VoteClaims.state(query).map(part),
                        reply -> part.apply(VoteMessages.plain(
                                org.evo4j.proto.VoteState.parseFrom(reply.plain(ByteString.class)), query, domain)),
                        domain.contract()));
    }
}
