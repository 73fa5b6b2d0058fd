package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.chain.State;
import org.junit.jupiter.api.Test;

class BlockArchiveTest {
    /** Returns the heights that an archive of three keeps, of blocks with these numbers of transitions. */
    private static List<Long> kept(int... sizes) {
        BlockArchive archive = new BlockArchive(3);
        for (int i = 0; i < sizes.length; i++) {
            BlockInfo info = new BlockInfo(i + 1, 1, Instant.EPOCH, ProtocolVersion.LATEST, "chain");
            Included transition = new Included(Bytes.EMPTY, Bytes.EMPTY, Optional.empty(), info.height(), null, 1);
            List<Included> transitions = Collections.nCopies(sizes[i], transition);
            archive.add(new Block(info, State.EMPTY, transitions, new Quorum(0), 0, null).hashed());
        }
        return LongStream.rangeClosed(1, sizes.length)
                .filter(height -> archive.find(height).isPresent())
                .boxed()
                .toList();
    }

    @Test
    void aBlockStaysWhileOneOfTheLatestTransitionsIsInIt() {
        assertThat(kept(2, 2)).containsExactly(1L, 2L);
        assertThat(kept(2, 2, 1)).containsExactly(2L, 3L);
        assertThat(kept(1, 1, 9)).containsExactly(3L);
    }

    @Test
    void anIdleChainForgetsOnlyEmptyBlocks() {
        assertThat(kept(1, 0, 0, 0, 0, 0)).containsExactly(1L, 4L, 5L, 6L);
    }
}
