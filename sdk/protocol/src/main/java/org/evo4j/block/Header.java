package org.evo4j.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proof.InvalidProofException;

/** A block's header, as a node reports it. */
final class Header {
    private static final long KNOWN_VERSION = 14;
    private static final long LAST_SECOND =
            Instant.parse("9999-12-31T23:59:59Z").getEpochSecond();
    private static final long LAST_NANO = 999_999_999;

    private static final int BLOCK_VERSION = 1;
    private static final int PROTOCOL = 2;
    private static final int CHAIN_ID = 3;
    private static final int HEIGHT = 4;
    private static final int CORE_HEIGHT = 5;
    private static final int SECONDS = 6;
    private static final int NANOS = 7;
    private static final int PREVIOUS_ID = 8;
    private static final int FIRST_HASH = 9;
    private static final int DATA_HASH = 10;
    private static final int APP_HASH = 15;
    private static final int RESULTS_HASH = 16;
    private static final int LAST_HASH = 18;
    private static final int PROPOSED_PROTOCOL = 19;

    private final Message fields;

    Header(Message fields) {
        this.fields = fields;
    }

    /** Under another block version the same fields may mean something else, such as the results of the block before. */
    BlockInfo info() {
        long version = fields.int64(BLOCK_VERSION);
        if (version == 0) {
            throw new InvalidProofException("the answer holds no proof");
        }
        if (version != KNOWN_VERSION) {
            throw new UpgradeRequiredException("block version " + Long.toUnsignedString(version));
        }
        return new BlockInfo(
                within(HEIGHT, 1, Long.MAX_VALUE),
                fields.uint32(CORE_HEIGHT),
                Instant.ofEpochSecond(within(SECONDS, 0, LAST_SECOND), within(NANOS, 0, LAST_NANO))
                        .truncatedTo(ChronoUnit.MILLIS),
                ProtocolVersion.of((int) within(PROTOCOL, 1, Integer.MAX_VALUE)),
                new String(fields.bytes(CHAIN_ID).toArray(), UTF_8));
    }

    Bytes dataHash() {
        return fields.bytes(DATA_HASH);
    }

    Bytes resultsHash() {
        return fields.bytes(RESULTS_HASH);
    }

    Bytes appHash() {
        Bytes hash = fields.bytes(APP_HASH);
        if (hash.size() != MerkleTree.HASH_SIZE) {
            throw new InvalidProofException("the header's app hash has the wrong length");
        }
        return hash;
    }

    boolean hasUnknownFields() {
        return fields.hasFieldAbove(PROPOSED_PROTOCOL);
    }

    /** Covers every field but the core height, whose leaf is empty. Only the state id covers that. */
    Bytes hash() {
        List<Bytes> leaves = new ArrayList<>(List.of(
                numbers(BLOCK_VERSION, PROTOCOL),
                bytes(CHAIN_ID),
                numbers(HEIGHT),
                Bytes.EMPTY,
                numbers(SECONDS, NANOS),
                BlockId.read(fields.message(PREVIOUS_ID)).leaf()));
        for (int field = FIRST_HASH; field <= LAST_HASH; field++) {
            leaves.add(bytes(field));
        }
        leaves.add(numbers(PROPOSED_PROTOCOL));
        return MerkleTree.root(leaves);
    }

    private Bytes numbers(int... from) {
        Canonical leaf = new Canonical();
        for (int i = 0; i < from.length; i++) {
            leaf.number(i + 1, fields.int64(from[i]));
        }
        return leaf.toBytes();
    }

    private Bytes bytes(int from) {
        return new Canonical().bytes(1, fields.bytes(from)).toBytes();
    }

    private long within(int field, long least, long most) {
        long value = fields.int64(field);
        if (value < least || value > most) {
            throw new InvalidProofException("the header's field " + field + " cannot be " + value);
        }
        return value;
    }
}
