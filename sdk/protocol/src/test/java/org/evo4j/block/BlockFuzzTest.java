package org.evo4j.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.block.SmallBlock.PROOF;
import static org.evo4j.block.SmallBlock.TRANSITIONS;
import static org.evo4j.block.SmallBlock.entry;
import static org.evo4j.block.SmallBlock.withPaths;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.verify.Verifier;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds in every build. {@code JAZZER_FUZZ=1} searches from them for two minutes. */
class BlockFuzzTest {
    private static final Verifier VERIFIER = SmallBlock.verifierOfThisBlockAlone();

    static Stream<byte[]> seeds() {
        return Stream.of(
                        SmallBlock.ownerResponse(PROOF),
                        SmallBlock.ownerResponse(PROOF, withPaths(0), withPaths(1), withPaths(2)),
                        SmallBlock.page(SmallBlock.block(PROOF, entry(0), entry(1), entry(2))))
                .map(Bytes::toArray);
    }

    @MethodSource("seeds")
    @FuzzTest(maxDuration = "2m")
    void anyBytesAreRefusedOrTellTheTruth(byte[] bytes) {
        if (bytes == null) {
            return;
        }
        Bytes response = Bytes.of(bytes);
        Altered.accepted(() -> List.of(BlockResponses.ofOwner(response, SmallBlock.HEIGHT)), VERIFIER)
                .forEach(proved -> {
                    assertThat(proved.block()).isEqualTo(SmallBlock.INFO);
                    assertThat(proved.value()).doesNotHaveDuplicates().isSubsetOf(TRANSITIONS);
                });
        Altered.accepted(() -> BlockResponses.ofBlocks(response, SmallBlock.HEIGHT, 2), VERIFIER)
                .forEach(proved -> {
                    assertThat(proved.block()).isEqualTo(SmallBlock.INFO);
                    assertThat(proved.value()).isEqualTo(TRANSITIONS);
                });
    }
}
