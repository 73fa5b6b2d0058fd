package org.evo4j.verify;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.Matches;
import org.evo4j.grove.TreeKind;
import org.evo4j.proof.InvalidProofException;
import org.jspecify.annotations.Nullable;

/** The claim about a vote on a contested value. */
public final class VoteClaims {
    private VoteClaims() {}

    public static Claim<VoteState> state(VoteQuery query) {
        int depth = query.path().size();
        return evidence -> read(evidence.answerWithTrees(query.pathQuery()), depth, evidence.bindsTrees());
    }

    private static VoteState read(Matches matches, int depth, boolean bindsTrees) {
        Poll poll = Poll.NONE;
        Map<Bytes, Bytes> documents = new HashMap<>();
        Map<Bytes, Long> tallies = new HashMap<>();
        boolean votesProved = true;
        for (Matches.Match match : matches.found()) {
            Evidence.requireNotInPlaceOfTree(match);
            Bytes choice = match.path().get(depth);
            if (choice.equals(DrivePaths.POLL)) {
                poll = Poll.fromBytes(item(match));
            } else if (match.key().equals(DrivePaths.MAIN)) {
                documents.put(choice, Bytes.of(item(match)));
            } else {
                Element.Tree tally = tally(match);
                tallies.put(choice, tally.sum().longValue());
                votesProved &= bindsTrees || tally.rootKey().isEmpty();
            }
        }
        Optional<Poll.FinishedVote> decisive = poll.decisive();
        if (decisive.isPresent()) {
            return VoteState.decided(poll, decisive.get(), true);
        }
        OptionalLong abstain = optional(tallies.remove(DrivePaths.ABSTAIN));
        OptionalLong lock = optional(tallies.remove(DrivePaths.LOCK));
        List<VoteState.Entry> contenders = Stream.concat(documents.keySet().stream(), tallies.keySet().stream())
                .distinct()
                .sorted()
                .map(id -> new VoteState.Entry(
                        Identifier.of(id.toArray()), optional(tallies.get(id)), Optional.ofNullable(documents.get(id))))
                .toList();
        return new VoteState(poll, contenders, abstain, lock, votesProved, matches.limitReached());
    }

    /** In the old envelope a node can show any element as a tree, so one in the wrong place is the node's fault. */
    private static byte[] item(Matches.Match match) {
        if (match.element() instanceof Element.Tree) {
            throw new InvalidProofException("the proof shows a tree where a value belongs, at " + match.path());
        }
        return Evidence.bytes(match);
    }

    private static Element.Tree tally(Matches.Match match) {
        if (match.element() instanceof Element.Tree tree
                && tree.kind() == TreeKind.SUM
                && tree.sum().signum() >= 0
                && tree.sum().bitLength() <= Integer.SIZE) {
            return tree;
        }
        throw new InvalidProofException("the proof shows no tally at " + match.path());
    }

    private static OptionalLong optional(@Nullable Long number) {
        return number == null ? OptionalLong.empty() : OptionalLong.of(number);
    }
}
