package org.evo4j.testkit;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.proof.BlockInfo;

/** The latest blocks with their states, older ones without, and the index of the transitions in all of them. */
final class Ledger {
    /** How far a lagging node can be behind. */
    static final int MAX_LAG = 3;

    /** Waits need the index even when the test's own record is switched off. */
    private static final int LEAST_INDEXED = 5_000;

    private static final long FIRST_CORE_HEIGHT = 1_000;
    private static final Duration CORE_BLOCK_TIME = Duration.ofSeconds(150);

    final Instant genesis;
    private final List<Block> recent = new ArrayList<>();
    private final Map<Bytes, Included> index = new LinkedHashMap<>();
    private final int indexLimit;
    private final BlockArchive archive;

    Ledger(Block first, int historyLimit) {
        genesis = first.info.time();
        recent.add(first);
        indexLimit = Math.max(LEAST_INDEXED, historyLimit);
        archive = new BlockArchive(indexLimit);
    }

    static BlockInfo first(Instant now, ProtocolVersion protocol, String chainId) {
        return new BlockInfo(1, FIRST_CORE_HEIGHT, Instant.ofEpochMilli(now.toEpochMilli()), protocol, chainId);
    }

    Block tip() {
        return behind(0);
    }

    Block behind(int blocks) {
        return recent.get(Math.max(0, recent.size() - 1 - blocks));
    }

    /** Describes the next block. Its time is later than the last one's, whatever the clock says. */
    BlockInfo next(Instant now, ProtocolVersion protocol) {
        BlockInfo last = tip().info;
        Instant time =
                Instant.ofEpochMilli(Math.max(now.toEpochMilli(), last.time().toEpochMilli() + 1));
        long coreHeight = FIRST_CORE_HEIGHT + Duration.between(genesis, time).dividedBy(CORE_BLOCK_TIME);
        return new BlockInfo(last.height() + 1, coreHeight, time, protocol, last.chainId());
    }

    void append(Block block) {
        recent.add(block);
        keepStates(MAX_LAG + 1);
        for (Included transition : block.transitions) {
            index.put(transition.hash(), transition);
            if (index.size() > indexLimit) {
                index.remove(index.keySet().iterator().next());
            }
        }
    }

    /** Keeps lagging nodes from going back before the tip. */
    void forgetEarlierStates() {
        keepStates(1);
    }

    private void keepStates(int count) {
        while (recent.size() > count) {
            archive.add(recent.remove(0).hashed());
        }
    }

    /** Looks a height up as a node at this block would. */
    Optional<HashedBlock> block(long height, Block view) {
        if (height > view.info.height()) {
            return Optional.empty();
        }
        return archive.find(height)
                .or(() -> recent.stream()
                        .filter(block -> block.info.height() == height)
                        .findFirst()
                        .map(Block::hashed));
    }

    /** Looks a hash up as a node at this block would. */
    Optional<Included> find(Bytes hash, Block view) {
        return Optional.ofNullable(index.get(hash)).filter(found -> found.height() <= view.info.height());
    }
}
