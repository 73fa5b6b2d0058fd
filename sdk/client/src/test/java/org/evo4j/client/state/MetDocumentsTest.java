package org.evo4j.client.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.proof.BlockInfo;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Streams of 100 documents, with room for 20 ids. */
class MetDocumentsTest {
    private static final long START = 1000;
    private static DocumentType type;

    @BeforeAll
    static void findType() {
        try (Devnet devnet = Devnet.builder().virtualTime().start()) {
            type = devnet.contract().documentType("note");
        }
    }

    private static MetDocuments sortedBy(String field) {
        return new MetDocuments(
                List.of(field), new BlockInfo(1, 1, Instant.ofEpochMilli(START), ProtocolVersion.LATEST, ""), 20);
    }

    private static Document note(int number, long updatedAt) {
        Identifier id = Identifier.of(
                ByteBuffer.allocate(Identifier.SIZE).putInt(number + 1).array());
        return Document.builder(type, id)
                .id(id)
                .revision(2)
                .timestamp(Timestamp.UPDATED_AT, updatedAt)
                .properties(Map.of("message", "hello"))
                .build();
    }

    private static long passed(MetDocuments met, int from, int to, long updatedAt) {
        return IntStream.range(from, to)
                .filter(i -> met.add(note(i, updatedAt)))
                .count();
    }

    @Test
    void shortMovesAreRecognisedHoweverLongTheStream() {
        MetDocuments met = sortedBy("message");
        for (int from = 0; from < 100; from += 5) {
            assertThat(passed(met, from, from + 5, START)).isEqualTo(5);
            assertThat(passed(met, from, from + 5, START + 1)).isZero();
        }
    }

    @Test
    void anIndexedTimeTellsForgottenDocumentsFromUntouchedOnes() {
        MetDocuments met = sortedBy("$updatedAt");
        assertThat(passed(met, 0, 100, START)).isEqualTo(100);
        assertThat(passed(met, 0, 100, START + 1)).isZero();
        assertThat(passed(met, 100, 110, START)).isEqualTo(10);
    }

    @Test
    void manyLongMovesWithoutSuchATimeEndTheStream() {
        MetDocuments met = sortedBy("message");
        assertThat(passed(met, 0, 100, START)).isEqualTo(100);
        assertThat(passed(met, 0, 10, START + 1)).isZero();
        assertThatThrownBy(() -> met.add(note(10, START + 1)))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("order of ids");
    }
}
