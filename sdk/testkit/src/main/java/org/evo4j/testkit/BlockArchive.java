package org.evo4j.testkit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Older blocks, without their states. It keeps those of the latest transitions, and as many empty blocks apart from
 * them, so that an idle chain forgets no transition.
 */
final class BlockArchive {
    private final int limit;
    private final Map<Long, HashedBlock> byHeight = new HashMap<>();
    private final Deque<HashedBlock> empty = new ArrayDeque<>();
    private final Deque<HashedBlock> filled = new ArrayDeque<>();
    private long transitions;

    BlockArchive(int limit) {
        this.limit = limit;
    }

    void add(HashedBlock block) {
        byHeight.put(block.info.height(), block);
        (block.transitions.isEmpty() ? empty : filled).addLast(block);
        transitions += block.transitions.size();
        if (empty.size() > limit) {
            forget(empty.removeFirst());
        }
        while (transitions > limit
                && transitions - filled.getFirst().transitions.size() >= limit) {
            forget(filled.removeFirst());
        }
    }

    Optional<HashedBlock> find(long height) {
        return Optional.ofNullable(byHeight.get(height));
    }

    private void forget(HashedBlock block) {
        byHeight.remove(block.info.height());
        transitions -= block.transitions.size();
    }
}
