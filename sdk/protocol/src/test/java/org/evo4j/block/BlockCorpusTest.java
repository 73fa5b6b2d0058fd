package org.evo4j.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.block.BlockRows.hex;
import static org.evo4j.block.BlockRows.hexes;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.crypto.Curves;
import org.evo4j.proof.BlockInfo;
import org.evo4j.support.Corpus;
import org.evo4j.verify.BlockSignature;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Trees, headers, votes and blocks that other implementations hashed. */
class BlockCorpusTest {
    /** One for each block, so that its signature costs one pairing. */
    private final Map<JsonNode, Verifier> verifiers = new HashMap<>();

    @TestFactory
    Stream<DynamicTest> everyRow() {
        return Corpus.rows("blocks").stream()
                .map(row -> dynamicTest(row.get("name").asString(), () -> {
                    switch (row.get("kind").asString()) {
                        case "merkle" -> tree(row);
                        case "result" -> result(row);
                        case "header" -> header(row);
                        case "vote" -> vote(row);
                        case "block" -> block(row);
                        case "call" -> call(row);
                        default -> throw new AssertionError("no test for the kind " + row.get("kind"));
                    }
                }));
    }

    private static void tree(JsonNode row) {
        List<Bytes> leaves = hexes(row.get("leaves"));
        assertThat(MerkleTree.root(leaves)).isEqualTo(hex(row, "root"));
        for (int i = 0; i < row.path("paths").size(); i++) {
            assertThat(MerkleTree.climb(
                            leaves.get(i),
                            i,
                            leaves.size(),
                            hexes(row.get("paths").get(i))))
                    .contains(hex(row, "root"));
        }
    }

    private static void result(JsonNode row) {
        assertThat(Entry.read(BlockRows.entry(Bytes.EMPTY, row).parsed()).resultLeaf())
                .isEqualTo(hex(row, "leafHex"));
    }

    private static void header(JsonNode row) {
        assertThat(new Header(BlockRows.header(row.get("header")).parsed()).hash())
                .isEqualTo(hex(row, "hash"));
    }

    private static void vote(JsonNode row) {
        JsonNode state = row.get("state");
        Bytes root = hex(state, "appHash");
        BlockInfo block = new BlockInfo(
                row.get("height").asLong(),
                state.get("coreChainLockedHeight").asLong(),
                Instant.ofEpochMilli(state.get("timeMs").asLong()),
                ProtocolVersion.of(state.get("appVersion").asInt()),
                row.get("chainId").asString());
        BlockId id = BlockId.read(BlockRows.id(row.get("blockId")).parsed());

        assertThat(Bytes.of(BlockSignature.stateId(block, root))).isEqualTo(id.stateId());
        assertThat(Bytes.of(Corpus.hex(row, "voteHex"), 20, 32)).isEqualTo(id.hashInVote());
        if (row.has("digest")) {
            byte[] digest = new BlockSignature(
                            block,
                            row.get("quorumType").asInt(),
                            hex(row, "quorumHash"),
                            row.get("round").asInt(),
                            id.hashInVote(),
                            Bytes.EMPTY)
                    .digest(root);
            assertThat(digest).isEqualTo(Corpus.hex(row, "digest"));
            assertThat(Curves.bls()
                            .verify(Corpus.hex(row, "quorumPublicKeyHex"), digest, Corpus.hex(row, "signatureHex")))
                    .isTrue();
        }
    }

    private void block(JsonNode row) {
        Proto proof = Proto.of(
                BlockRows.header(row.get("header")),
                BlockRows.id(row.get("blockId")),
                row.get("round").asInt(),
                hex(row, "quorumHash"),
                row.get("quorumType").asInt(),
                hex(row, "signatureHex"));
        JsonNode listed = row.get("transactions");
        listed.forEach(BlockCorpusTest::result);
        Proto[] entries = IntStream.range(0, listed.size())
                .mapToObj(i -> BlockRows.entry(hex(listed.get(i), "hex"), listed.get(i))
                        .with(
                                6,
                                Proto.of(
                                        i,
                                        listed.size(),
                                        hexes(listed.get(i).get("transactionPath")),
                                        hexes(listed.get(i).get("resultPath")))))
                .toArray(Proto[]::new);
        long height = row.get("header").get("height").asLong();

        Bytes page = SmallBlock.page(SmallBlock.block(proof, entries));
        assertProves(BlockResponses.ofBlocks(page, height, 1).get(0), row, BlockRows.transitions(row));
        assertProves(
                BlockResponses.ofOwner(SmallBlock.ownerResponse(proof, entries), height),
                row,
                BlockRows.transitions(row));
    }

    private void call(JsonNode row) {
        List<JsonNode> blocks = BlockRows.blocksOf(row);
        List<BlockProof> proofs = BlockRows.read(row, hex(row, "responseHex"));
        assertThat(proofs).hasSameSizeAs(blocks).isNotEmpty();
        for (int i = 0; i < blocks.size(); i++) {
            List<ProvedTransition> all = BlockRows.transitions(blocks.get(i));
            assertProves(
                    proofs.get(i),
                    blocks.get(i),
                    row.has("indexes")
                            ? row.get("indexes")
                                    .valueStream()
                                    .map(index -> all.get(index.asInt()))
                                    .toList()
                            : all);
        }
    }

    private void assertProves(BlockProof proof, JsonNode block, List<ProvedTransition> expected) {
        // The keys of the real blocks' quorums are lost, so only their hashes are checked.
        boolean hasKey = !block.get("origin").asString().equals("testnet");
        Verified<List<ProvedTransition>> proved = proof.verify(verifiers.computeIfAbsent(
                block, row -> BlockRows.verifier(row, hasKey ? Curves.bls() : (key, digest, signature) -> true)));

        JsonNode header = block.get("header");
        assertThat(proved.value()).isEqualTo(expected);
        assertThat(proved.root()).isEqualTo(hex(header, "appHash"));
        assertThat(proved.block().time().toEpochMilli())
                .isEqualTo(header.get("timeSeconds").asLong() * 1_000
                        + header.get("timeNanos").asLong() / 1_000_000);
    }
}
