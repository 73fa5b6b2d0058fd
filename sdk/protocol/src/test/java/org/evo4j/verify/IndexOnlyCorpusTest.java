package org.evo4j.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.IndexEntries;
import org.evo4j.support.Corpus;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class IndexOnlyCorpusTest {
    private static List<JsonNode> rows() {
        return Corpus.rows("index-only");
    }

    @Test
    void everyTransitionDecodesAndEncodes() {
        assertThat(rows()).isNotEmpty().allSatisfy(row -> {
            SignedTransition signed = signed(row);

            Corpus.assertMatches(row.get("expected"), Json.write(signed.toMap()));
            assertThat(signed.indexOnlyDelete()
                            .map(IndexOnlyDelete::signableBytes)
                            .orElseGet(() -> signed.transition().signableBytes()))
                    .isEqualTo(Corpus.hex(row, "signableHex"));
        });
    }

    @Test
    void everyEntryHasItsPathAndItsItem() {
        assertThat(rows()).allSatisfy(row -> {
            EntryWrite write = EntryWrite.of(signed(row), type(row)).orElseThrow();
            Document created = write.document().toBuilder()
                    .timestamp(Timestamp.CREATED_AT, row.get("timeMs").asLong())
                    .build();

            assertThat(write.position().stream().map(Bytes::toHex))
                    .isEqualTo(row.get("entryPath")
                            .valueStream()
                            .map(JsonNode::asString)
                            .toList());
            assertThat(IndexEntries.of(type(row)).item(created).toHex())
                    .isEqualTo(row.get("entryHex").asString());
        });
    }

    @Test
    void aProofShowsItsOwnWriteAndNotTheOpposite() {
        List<JsonNode> rows = rows();
        for (int i = 0; i < rows.size(); i++) {
            JsonNode row = rows.get(i);
            SignedTransition opposite = signed(rows.get(i ^ 1));
            Evidence evidence = Evidence.parse(Corpus.hex(row, "proofHex"), null, ProtocolVersion.of(14));

            assertThat(evidence.root().toHex()).isEqualTo(row.get("rootHashHex").asString());
            assertThat(WriteClaims.of(signed(row), type(row)).read(evidence).shows(signed(row)))
                    .isTrue();
            assertThat(WriteClaims.of(opposite, type(row)).read(evidence).shows(opposite))
                    .isFalse();
        }
    }

    @Test
    void aDeleteThatIsCutShortOrFollowedByMoreStaysOpaque() {
        byte[] bytes = Corpus.hex(rows().get(1), "hex");

        assertThat(SignedTransition.fromBytes(bytes).kind()).isEqualTo(TransitionKind.OTHER);
        assertThat(Stream.of(-1, 1)
                        .map(more -> SignedTransition.fromBytes(Arrays.copyOf(bytes, bytes.length + more))
                                .operation()))
                .containsOnly("other");
    }

    private static SignedTransition signed(JsonNode row) {
        return SignedTransition.fromBytes(Corpus.hex(row, "hex"));
    }

    private static DocumentType type(JsonNode row) {
        return DataContract.fromBytes(Corpus.hex(row, "contractHex"))
                .documentType(row.at("/expected/documentType").asString());
    }
}
