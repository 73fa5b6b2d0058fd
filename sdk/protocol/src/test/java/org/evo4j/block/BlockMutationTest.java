package org.evo4j.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.block.BlockRows.hex;
import static org.evo4j.block.SmallBlock.TRANSITIONS;
import static org.evo4j.block.SmallBlock.entry;
import static org.evo4j.block.SmallBlock.paths;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.support.Corpus;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** No altered proof is accepted with another result. */
class BlockMutationTest {
    private static final int ALTERATIONS = 600;

    @Test
    void noMixOfSoundPartsGivesATransitionAnotherResult() {
        Verifier verifier = SmallBlock.verifier();
        Set<ProvedTransition> accepted = new HashSet<>();
        for (int bytes = 0; bytes < 3; bytes++) {
            for (int result = 0; result < 3; result++) {
                Proto mixed = entry(result).with(1, TRANSITIONS.get(bytes).bytes());
                Proto paths = paths(bytes).with(4, paths(result).get(4));
                for (int place = 0; place < 36; place++) {
                    Bytes response = SmallBlock.ownerResponse(
                            SmallBlock.PROOF,
                            mixed.with(6, paths.with(1, place % 6).with(2, place / 6)));
                    Altered.accepted(() -> List.of(BlockResponses.ofOwner(response, SmallBlock.HEIGHT)), verifier)
                            .forEach(proved -> accepted.addAll(proved.value()));
                }
            }
        }
        assertThat(accepted).containsExactlyInAnyOrderElementsOf(TRANSITIONS);
    }

    @Test
    void aSmallBlocksAnswersSurviveDamage() {
        Verifier verifier = SmallBlock.verifierOfThisBlockAlone();
        alter(
                SmallBlock.ownerResponse(SmallBlock.PROOF, SmallBlock.withPaths(0), SmallBlock.withPaths(1)),
                response -> List.of(BlockResponses.ofOwner(response, SmallBlock.HEIGHT)),
                false,
                verifier);
        alter(
                SmallBlock.page(SmallBlock.block(SmallBlock.PROOF, entry(0), entry(1), entry(2))),
                response -> BlockResponses.ofBlocks(response, SmallBlock.HEIGHT, 1),
                true,
                verifier);
    }

    @Test
    void theCorpusAnswersSurviveDamage() {
        List<JsonNode> calls = Corpus.rows("blocks").stream()
                .filter(row ->
                        row.has("method") && BlockRows.blocksOf(row).get(0).has("digest"))
                .toList();
        assertThat(calls).isNotEmpty();
        for (JsonNode call : calls) {
            List<JsonNode> blocks = BlockRows.blocksOf(call);
            // Stands in for the pairing, and accepts only what the quorum really signed.
            Verifier verifier = BlockRows.verifier(
                    blocks.get(0),
                    (key, digest, signature) -> blocks.stream()
                            .anyMatch(block -> Arrays.equals(digest, Corpus.hex(block, "digest"))
                                    && Arrays.equals(signature, Corpus.hex(block, "signatureHex"))));
            alter(hex(call, "responseHex"), response -> BlockRows.read(call, response), !call.has("ownerId"), verifier);
        }
    }

    private static void alter(Bytes honest, Function<Bytes, List<BlockProof>> read, boolean whole, Verifier verifier) {
        List<Verified<List<ProvedTransition>>> truth = Altered.accepted(() -> read.apply(honest), verifier);
        assertThat(truth).isNotEmpty();
        Random random = new Random(honest.size());
        int refused = 0;
        for (int i = 0; i < ALTERATIONS; i++) {
            Bytes altered = Altered.atRandom(honest, random);
            List<Verified<List<ProvedTransition>>> accepted = Altered.accepted(() -> read.apply(altered), verifier);
            refused += accepted.isEmpty() ? 1 : 0;
            for (int block = 0; block < accepted.size(); block++) {
                Verified<List<ProvedTransition>> proved = accepted.get(block);
                Verified<List<ProvedTransition>> expected = whole
                        ? truth.get(block)
                        : truth.get(block)
                                .map(all -> all.stream()
                                        .filter(proved.value()::contains)
                                        .toList());
                assertThat(proved).as("%s", altered).isEqualTo(expected);
            }
        }
        // The rest touch only what is unsigned and ignored, or hide an entry or a block.
        assertThat(refused).isGreaterThan(ALTERATIONS * 2 / 3);
    }
}
