package org.evo4j.verify;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.dpns.Dpns;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;

/**
 * A question about the vote on one value of a contested index.
 *
 * @param values one for each property of the index
 * @param abstainAndLock whether the tallies of those two choices are wanted too
 * @param start where the contenders begin. An answer with a start lacks the poll
 * @param count the most contenders
 */
public record VoteQuery(
        Identifier contractId,
        String type,
        List<String> values,
        Content content,
        boolean abstainAndLock,
        Optional<Start> start,
        int count) {
    /** The most contenders in one answer. */
    public static final int MAX_COUNT = 100;

    /** What is wanted of each contender. */
    public enum Content {
        DOCUMENTS,
        TALLIES,
        DOCUMENTS_AND_TALLIES;

        private List<Bytes> keys() {
            return switch (this) {
                case DOCUMENTS -> List.of(DrivePaths.MAIN);
                case TALLIES -> List.of(DrivePaths.TALLY);
                case DOCUMENTS_AND_TALLIES -> List.of(DrivePaths.MAIN, DrivePaths.TALLY);
            };
        }
    }

    public record Start(Identifier contenderId, boolean included) {}

    /** Whether the write asks for the name that this vote is on. */
    public boolean isAbout(SignedTransition signed) {
        return WriteClaims.contestedCreate(signed)
                        .flatMap(create -> Dpns.nameOf(create.data()))
                        .filter(name -> Dpns.contestedValues(name).equals(values))
                        .isPresent()
                && contractId.equals(Dpns.CONTRACT_ID)
                && contractId.equals(signed.contractId())
                && type.equals(((DocumentTransition) signed.transition()).documentType());
    }

    List<Bytes> path() {
        return DrivePaths.contest(
                contractId, type, values.stream().map(DrivePaths::name).toList());
    }

    /** The query that nodes prove for it. Its limit counts the poll and each tally as one result. */
    PathQuery pathQuery() {
        boolean tallies = content != Content.DOCUMENTS;
        List<QueryItem> choices;
        int extra = 0;
        if (start.isPresent()) {
            Bytes first = start.get().contenderId().bytes();
            choices = List.of(start.get().included() ? QueryItem.atLeast(first) : QueryItem.above(first));
        } else if (!tallies) {
            choices = List.of(QueryItem.above(DrivePaths.LOCK));
        } else if (abstainAndLock) {
            choices = List.of(QueryItem.ALL);
            extra = 3;
        } else {
            choices = List.of(QueryItem.key(DrivePaths.POLL), QueryItem.above(DrivePaths.LOCK));
            extra = 1;
        }
        Query each = Query.of(content.keys().stream().map(QueryItem::key).toList(), true);
        Query query = Query.of(choices, true).withBranch(QueryItem.above(DrivePaths.POLL), each);
        if (tallies && abstainAndLock) {
            query = query.withBranch(QueryItem.key(DrivePaths.ABSTAIN), Query.key(DrivePaths.TALLY))
                    .withBranch(QueryItem.key(DrivePaths.LOCK), Query.key(DrivePaths.TALLY));
        }
        return PathQuery.of(path(), query).withLimit(count * content.keys().size() + extra);
    }
}
