package org.evo4j.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.name.Contest;

/**
 * The answer to a {@link VoteQuery}. What was not asked for is empty.
 *
 * @param poll {@link Poll#NONE} if there is none, or if it was not asked for
 * @param contenders those of the open vote, or else of the {@linkplain Poll#decisive() decisive} one
 * @param votesProved false if a tally is the node's word alone
 * @param more whether the count cut the contenders short
 */
public record VoteState(
        Poll poll, List<Entry> contenders, OptionalLong abstain, OptionalLong lock, boolean votesProved, boolean more) {
    /** A contender, with its document as stored. */
    public record Entry(Identifier identityId, OptionalLong votes, Optional<Bytes> document) {
        public Optional<Document> decode(DocumentType type) {
            return document.map(stored -> Document.fromBytes(type, stored.toArray()));
        }
    }

    public VoteState {
        contenders = List.copyOf(contenders);
    }

    /** The state after a decisive vote, when only the poll is left. */
    public static VoteState decided(Poll poll, Poll.FinishedVote vote, boolean proved) {
        List<Entry> contenders = vote.contenders().stream()
                .map(each -> new Entry(each.identityId(), OptionalLong.of(each.votes()), Optional.empty()))
                .toList();
        return new VoteState(
                poll, contenders, OptionalLong.of(vote.abstain()), OptionalLong.of(vote.lock()), proved, false);
    }

    /** The document with which an identity contends in the open vote, if this answer has it. */
    public Optional<Document> documentOf(Identifier identityId, DocumentType type) {
        return contenders.stream()
                .filter(entry -> entry.identityId().equals(identityId))
                .findFirst()
                .flatMap(entry -> entry.decode(type));
    }

    /** Adds the contenders of the answer that starts after this one's last. */
    public VoteState followedBy(VoteState next) {
        List<Entry> both = new ArrayList<>(contenders);
        both.addAll(next.contenders);
        return new VoteState(poll, both, abstain, lock, votesProved && next.votesProved, next.more);
    }

    /** Reads an answer that has the poll, the documents and all tallies. */
    public Contest toContest(DocumentType type) {
        return new Contest(
                poll.status(),
                poll.startedAt(),
                poll.winner(),
                contenders.stream()
                        .map(entry -> new Contest.Contender(
                                entry.identityId(), entry.votes().orElse(0), entry.decode(type)))
                        .toList(),
                abstain.orElse(0),
                lock.orElse(0),
                votesProved,
                poll.formerContenders());
    }
}
