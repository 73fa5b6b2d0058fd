package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Timestamp;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexCommandsTest {
    private static final String TIPS = """
            {"note": {"type": "object", "additionalProperties": false, "documentsAverageable": "amount", "required": ["amount"],
               "properties": {"amount": {"type": "integer", "minimum": 0, "maximum": 99, "position": 0},
                 "tags": {"type": "array", "maxItems": 4, "items": {"type": "string", "maxLength": 9}, "position": 1}},
               "indices": [{"name": "byTag", "properties": [{"tags": "asc"}], "averageable": "amount"}]}}""";
    private static final String VISITS = """
            {"note": {"type": "object", "indexOnly": true, "documentsMutable": false, "additionalProperties": false, "required": ["room"%s],
               "properties": {"room": {"type": "string", "maxLength": 9, "position": 0}},
               "indices": [{"name": "byRoom", "properties": [{"room": "asc"}]}%s]}}""";
    private static final String TIMED_VISITS = VISITS.formatted(
            ", \"$createdAt\"",
            ", {\"name\": \"byTime\", \"properties\": [{\"$createdAt\": \"asc\"}, {\"room\": \"asc\"}]}");

    @TempDir
    Path folder;

    @Test
    void queryGivesTotals() throws IOException {
        try (Workbench bench = new Workbench(folder, Devnet.builder().contract(TIPS))) {
            DocumentType tip = bench.devnet.contract().documentType("note");
            bench.devnet.insert(List.of(
                    tip.newDocument(bench.devnet.identity(0).id(), Map.of("amount", 2, "tags", List.of("a", "b"))),
                    tip.newDocument(bench.devnet.identity(0).id(), Map.of("amount", 5, "tags", List.of("a")))));

            assertThat(query(bench, "--count").out()).isEqualToIgnoringWhitespace("{\"count\":2}");
            assertThat(query(bench, "--where", "[[\"tags\",\"contains\",\"b\"]]")
                            .results())
                    .hasSize(1);
            assertThat(query(bench, "--where", "[[\"tags\",\"contains\",\"a\"]]", "--sum", "amount")
                            .out())
                    .isEqualToIgnoringWhitespace("{\"sum\":7}");
            assertThat(query(
                                    bench,
                                    "--where",
                                    "[[\"tags\",\"containsAny\",[\"z\",\"a\"]]]",
                                    "--average",
                                    "amount",
                                    "--group-by",
                                    "tags")
                            .out()
                            .lines())
                    .containsExactly(
                            "{\"group\":\"a\",\"count\":2,\"sum\":7,\"average\":3.5}",
                            "{\"group\":\"z\",\"count\":0,\"sum\":0}");
            assertThat(query(bench, "--where", "[[\"amount\",\">\",1]]", "--count")
                            .exits(1)
                            .err())
                    .contains("rangeCountable");
            assertThat(query(bench, "--group-by", "tags").exits(2).err()).contains("give one of --count");
        }
    }

    @Test
    void sendOrdersTheWritesOfAPosition() throws IOException {
        try (Workbench bench = new Workbench(folder, Devnet.builder().contract(VISITS.formatted("", "")))) {
            String lines = """
                    {"key":"in","data":{"room":"hall"}}
                    {"key":"out","op":"delete","of":"in"}
                    {"key":"in again","data":{"room":"hall"}}
                    {"key":"out again","op":"delete","data":{"room":"hall"}}
                    """;

            assertThat(Run.of(lines, "send", bench.at(), bench.sign(), bench.outbox())
                            .exits(0)
                            .column("outcome"))
                    .hasSize(4)
                    .containsOnly("committed");
            assertThat(Run.of(
                                    "{\"key\":\"both\",\"op\":\"delete\",\"of\":\"in\",\"data\":{\"room\":\"attic\"}}",
                                    "send",
                                    bench.at(),
                                    bench.sign(),
                                    bench.outbox())
                            .exits(1)
                            .out())
                    .contains("of and data");
            assertThat(bench.devnet.chain().executed()).hasSize(4).allMatch(ChainRecord.Executed::succeeded);
        }
    }

    @Test
    void aLineFromQueryDeletesItsDocument() throws IOException {
        try (Workbench bench = new Workbench(folder, Devnet.builder().contract(TIMED_VISITS))) {
            bench.write("create", "{\"room\":\"hall\"}").exits(0);

            bench.write(
                            "delete",
                            query(bench, "--order-by", "[[\"$createdAt\",\"asc\"]]")
                                    .out())
                    .exits(0);

            assertThat(bench.devnet.chain().executed()).hasSize(2).allMatch(ChainRecord.Executed::succeeded);
            assertThat(bench.notes()).isEmpty();
        }
    }

    @Test
    void timesAreAskedForAndExportedAsDates() throws IOException {
        try (Workbench bench = new Workbench(folder, Devnet.builder().contract(TIMED_VISITS))) {
            bench.write("create", "{\"room\":\"hall\"}").exits(0);
            Instant created = Instant.ofEpochMilli(
                    bench.notes().get(0).timestamp(Timestamp.CREATED_AT).orElseThrow());
            String since = "[[\"$createdAt\",\">=\",\"%s\"]]";

            assertThat(query(bench, "--where", since.formatted(created), "--format", "csv")
                            .exits(0)
                            .out()
                            .lines())
                    .containsExactly(
                            "$ownerId,$createdAt,room", bench.devnet.identity(0).id() + "," + created + ",hall");
            assertThat(query(bench, "--where", since.formatted("2001-02-03"))
                            .exits(0)
                            .results())
                    .hasSize(1);
            assertThat(query(bench, "--where", since.formatted(created.plusMillis(1)))
                            .exits(0)
                            .results())
                    .isEmpty();
            assertThat(query(bench, "--where", since.formatted("01/02/2026"))
                            .exits(2)
                            .err())
                    .contains("2026-01-31");
        }
    }

    private static Run query(Workbench bench, Object... more) {
        return Run.of("", "query", bench.at(), List.of(more));
    }
}
