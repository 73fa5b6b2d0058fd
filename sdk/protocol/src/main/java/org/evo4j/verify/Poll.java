package org.evo4j.verify;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.name.Contest;

/**
 * The stored record of the votes on one contested value.
 *
 * @param startedAt the start of the vote that is open
 * @param finished the votes that have ended, oldest first
 */
public record Poll(
        Contest.Status status, Optional<Instant> startedAt, Optional<Identifier> winner, List<FinishedVote> finished) {
    public static final Poll NONE = new Poll(Contest.Status.NONE, Optional.empty(), Optional.empty(), List.of());

    /** A vote that has ended, in the block at {@code height}. Its contenders have no documents. */
    public record FinishedVote(List<Contest.Contender> contenders, long abstain, long lock, long height) {}

    private record Block(Instant time, long height) {}

    /** The vote that awarded or locked the value. */
    public Optional<FinishedVote> decisive() {
        boolean decided = status == Contest.Status.AWARDED || status == Contest.Status.LOCKED;
        return decided && !finished.isEmpty() ? Optional.of(finished.get(finished.size() - 1)) : Optional.empty();
    }

    /** The contenders of all votes that have ended. */
    public Set<Identifier> formerContenders() {
        return finished.stream()
                .flatMap(vote -> vote.contenders().stream())
                .map(Contest.Contender::identityId)
                .collect(Collectors.toUnmodifiableSet());
    }

    static Poll fromBytes(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "poll");
        in.tag("poll version", 0);
        List<FinishedVote> finished = List.copyOf(in.list(Poll::readVote));
        Poll poll = switch (in.tag("poll status", 3)) {
            case 0 -> new Poll(Contest.Status.NONE, Optional.empty(), Optional.empty(), finished);
            case 1 -> new Poll(Contest.Status.AWARDED, Optional.empty(), Optional.of(in.identifier()), finished);
            case 2 -> new Poll(Contest.Status.LOCKED, Optional.empty(), Optional.empty(), finished);
            default -> new Poll(Contest.Status.OPEN, Optional.of(readBlock(in).time()), Optional.empty(), finished);
        };
        in.u16(); // How often it was locked.
        in.expectEnd();
        return poll;
    }

    private static FinishedVote readVote(ByteReader in) {
        List<Contest.Contender> contenders = new ArrayList<>();
        long abstain = 0;
        long lock = 0;
        for (int choices = in.length(); choices > 0; choices--) {
            switch (in.tag("vote choice", 2)) {
                case 0 -> contenders.add(new Contest.Contender(in.identifier(), readVoters(in), Optional.empty()));
                case 1 -> abstain += readVoters(in);
                default -> lock += readVoters(in);
            }
        }
        readBlock(in);
        Block end = readBlock(in);
        if (in.tag("vote winner", 2) == 1) {
            in.identifier();
        }
        return new FinishedVote(List.copyOf(contenders), abstain, lock, end.height());
    }

    /** Returns the sum of their weights. */
    private static long readVoters(ByteReader in) {
        long votes = 0;
        for (int voters = in.length(); voters > 0; voters--) {
            in.identifier();
            votes += in.u8();
        }
        return votes;
    }

    private static Block readBlock(ByteReader in) {
        Block block = new Block(Instant.ofEpochMilli(in.u64()), in.u64());
        in.u32(); // The Core height.
        in.u16(); // The epoch.
        return block;
    }
}
