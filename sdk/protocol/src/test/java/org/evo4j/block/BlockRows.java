package org.evo4j.block;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.crypto.Bls;
import org.evo4j.support.Corpus;
import org.evo4j.verify.Verifier;
import tools.jackson.databind.JsonNode;

/** Reads the rows of the corpus of blocks. */
final class BlockRows {
    private BlockRows() {}

    static Bytes hex(JsonNode row, String field) {
        return Bytes.of(Corpus.hex(row, field));
    }

    static List<Bytes> hexes(JsonNode list) {
        return list.valueStream().map(item -> Bytes.fromHex(item.asString())).toList();
    }

    static Proto header(JsonNode header) {
        Proto fields = Proto.of(
                header.get("blockVersion").asLong(),
                header.get("appVersion").asLong(),
                SmallBlock.text(header.get("chainId").asString()),
                header.get("height").asLong(),
                header.get("coreChainLockedHeight").asLong(),
                header.get("timeSeconds").asLong(),
                header.get("timeNanos").asLong(),
                id(header.get("lastBlockId")));
        for (String name : List.of(
                "lastCommit",
                "data",
                "validators",
                "nextValidators",
                "consensus",
                "nextConsensus",
                "app",
                "results",
                "evidence",
                "proposerProTx")) {
            fields = fields.with(fields.fields().size() + 1, hex(header, name + "Hash"));
        }
        return fields.with(19, header.get("proposedAppVersion").asLong());
    }

    static Proto id(JsonNode id) {
        return Proto.of(hex(id, "hash"), id.get("partSetTotal").asLong(), hex(id, "partSetHash"), hex(id, "stateId"));
    }

    static Proto entry(Bytes transition, JsonNode result) {
        return Proto.of(
                transition,
                Bytes.EMPTY,
                result.get("code").asLong(),
                hex(result, "resultDataHex"),
                result.get("gasUsed").asLong());
    }

    static List<ProvedTransition> transitions(JsonNode block) {
        return block.get("transactions")
                .valueStream()
                .map(each -> new ProvedTransition(
                        hex(each, "hex"),
                        each.get("code").asInt(),
                        each.get("gasUsed").asLong()))
                .toList();
    }

    /** Returns the rows of the blocks in a call's response. */
    static List<JsonNode> blocksOf(JsonNode call) {
        List<JsonNode> rows = Corpus.rows("blocks");
        return call.get("blocks")
                .valueStream()
                .flatMap(name -> rows.stream().filter(row -> row.get("name").equals(name)))
                .toList();
    }

    /** Reads a response to a call's request. */
    static List<BlockProof> read(JsonNode call, Bytes response) {
        Message request = Message.parse(hex(call, "requestHex")).message(1);
        return call.has("ownerId")
                ? List.of(BlockResponses.ofOwner(response, request.int64(1)))
                : BlockResponses.ofBlocks(response, request.int64(1), (int) request.uint32(2));
    }

    static Verifier verifier(JsonNode block, Bls bls) {
        Bytes key = block.has("quorumPublicKeyHex") ? hex(block, "quorumPublicKeyHex") : Bytes.of(new byte[48]);
        return new Verifier(
                block.get("header").get("chainId").asString(),
                block.get("quorumType").asInt(),
                (type, hash) -> Optional.of(key),
                bls);
    }
}
