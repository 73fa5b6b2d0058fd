package org.evo4j.name;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.evo4j.Identifier;
import org.evo4j.document.Document;

/**
 * How the masternodes' vote on a {@linkplain Name#isContested() contested name} stands.
 *
 * @param status whether a vote is open, or how the last one ended
 * @param startedAt when the open vote began; empty if none is open
 * @param winner who was awarded the name. It may have been sold since
 * @param contenders those of the open vote, or else of the vote that ended the contest
 * @param abstainVotes the votes for nobody
 * @param lockVotes the votes to keep the name from everybody
 * @param votesProved whether the numbers of votes are proved like the rest. Up to protocol 11 those of an open vote are
 *     one node's word
 * @param formerContenders the contenders of all votes that have ended
 * @since 0.2.0
 */
public record Contest(
        Status status,
        Optional<Instant> startedAt,
        Optional<Identifier> winner,
        List<Contender> contenders,
        long abstainVotes,
        long lockVotes,
        boolean votesProved,
        Set<Identifier> formerContenders) {
    /** The contest of a name that nobody has asked for. */
    public static final Contest NONE =
            new Contest(Status.NONE, Optional.empty(), Optional.empty(), List.of(), 0, 0, true, Set.of());

    /** Where a contest stands. */
    public enum Status {
        /** There never was a vote, or none has decided anything. */
        NONE,
        /** Masternodes are voting. */
        OPEN,
        /** A contender has won the name. */
        AWARDED,
        /** The masternodes have decided that nobody gets the name. */
        LOCKED;

        /** Returns its name in JSON, such as {@code open}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * An identity that has paid to ask for the name.
     *
     * @param identityId who asks
     * @param votes the masternodes' votes for it, where an evonode's counts four times
     * @param document the domain that it gets if it wins; empty once the vote has ended
     */
    public record Contender(Identifier identityId, long votes, Optional<Document> document) {}

    /** Copies the collections. */
    public Contest {
        contenders = List.copyOf(contenders);
        formerContenders = Set.copyOf(formerContenders);
    }

    /** Returns one of the {@link #contenders()}. */
    public Optional<Contender> contender(Identifier identityId) {
        return contenders.stream()
                .filter(contender -> contender.identityId().equals(identityId))
                .findFirst();
    }

    /** Returns the fields that {@code evo4j name available} prints. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("status", status.label());
        startedAt.ifPresent(start -> map.put("startedAt", start.toString()));
        winner.ifPresent(id -> map.put("winnerId", id));
        map.put(
                "contenders",
                contenders.stream()
                        .map(each -> new TreeMap<>(Map.of("identityId", each.identityId(), "votes", each.votes())))
                        .toList());
        map.put("abstain", abstainVotes);
        map.put("lock", lockVotes);
        map.put("votesProved", votesProved);
        return Collections.unmodifiableMap(map);
    }
}
