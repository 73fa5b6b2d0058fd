package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.proof.BlockInfo;

/** How the vote on one contested value stands. Nobody votes on a simulated network, so no choice has voters. */
public record Poll(Moment start, Optional<End> end) {
    private static final int AWARDED = 1;
    private static final int LOCKED = 2;
    private static final int STARTED = 3;

    /** A block, as a poll names it. */
    public record Moment(long timeMs, long height, long coreHeight) {
        static Moment of(BlockInfo block) {
            return new Moment(block.time().toEpochMilli(), block.height(), block.coreHeight());
        }

        private static Moment read(ByteReader in) {
            Moment moment = new Moment(in.u64(), in.u64(), in.u32());
            in.u16(); // the epoch
            return moment;
        }

        private ByteWriter write(ByteWriter out) {
            return out.uint(timeMs).uint(height).uint(coreHeight).uint(0);
        }
    }

    /** The end of a vote. Without a winner, the value is locked. */
    public record End(Moment at, List<Identifier> contenders, Optional<Identifier> winner) {}

    static Poll fromBytes(Bytes bytes) {
        ByteReader in = new ByteReader(bytes.toArray(), "poll");
        in.u8(); // the version
        if (in.length() == 0) {
            in.u8(); // started
            return new Poll(Moment.read(in), Optional.empty());
        }
        List<Identifier> contenders =
                in.list(Poll::readChoice).stream().flatMap(Optional::stream).toList();
        Moment start = Moment.read(in);
        Moment at = Moment.read(in);
        Optional<Identifier> winner = in.u8() == AWARDED ? Optional.of(in.identifier()) : Optional.empty();
        return new Poll(start, Optional.of(new End(at, contenders, winner)));
    }

    byte[] toBytes() {
        ByteWriter out = new ByteWriter().u8(0);
        if (end.isEmpty()) {
            return start.write(out.uint(0).u8(STARTED)).uint(0).toArray();
        }
        End ended = end.get();
        out.uint(1).uint(ended.contenders().size() + 2L);
        ended.contenders().forEach(contender -> out.u8(0).identifier(contender).uint(0));
        out.u8(1).uint(0).u8(2).uint(0); // to abstain, and to lock
        ended.at().write(start.write(out));
        byte[] result = ended.winner()
                .map(winner -> new ByteWriter().u8(AWARDED).identifier(winner))
                .orElseGet(() -> new ByteWriter().u8(LOCKED))
                .toArray();
        // The result ends the vote, and is then the poll's status. The number of times locked follows.
        return out.raw(result)
                .raw(result)
                .uint(ended.winner().isEmpty() ? 1 : 0)
                .toArray();
    }

    private static Optional<Identifier> readChoice(ByteReader in) {
        Optional<Identifier> contender = in.u8() == 0 ? Optional.of(in.identifier()) : Optional.empty();
        in.length(); // no voters
        return contender;
    }
}
