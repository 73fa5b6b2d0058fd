package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.client.read.IndexReads;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.contract.DocumentType;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.query.DocumentQuery;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Alters a devnet's answers with totals, entries and arrays. The corpus has none from a real node. */
class IndexMutationTest extends Mutations {
    private static final String CONTRACT = """
            {"tip": {"type": "object", "additionalProperties": false, "documentsAverageable": "amount", "required": ["day", "amount"],
               "properties": {"day": {"type": "integer", "minimum": 0, "maximum": 99, "position": 0},
                 "amount": {"type": "integer", "minimum": -99, "maximum": 99, "position": 1},
                 "tags": {"type": "array", "maxItems": 2, "items": {"type": "string", "maxLength": 9}, "position": 2}},
               "indices": [{"name": "day", "properties": [{"day": "asc"}], "averageable": "amount", "rangeAverageable": true},
                 {"name": "amount", "properties": [{"amount": "asc"}], "summable": "amount", "rangeSummable": true},
                 {"name": "tag", "properties": [{"tags": "asc"}, {"day": "asc"}], "rangeCountable": true}]},
             "like": {"type": "object", "indexOnly": true, "documentsMutable": false, "additionalProperties": false, "required": ["day"],
               "properties": {"day": {"type": "integer", "minimum": 0, "maximum": 99, "position": 0}},
               "indices": [{"name": "day", "properties": [{"day": "asc"}], "rangeCountable": true, "rankedCountable": true}]}}""";

    private static final List<JsonNode> ROWS = record();

    IndexMutationTest() {
        super(ROWS);
    }

    /** Day n, up to 29, has two tips of n and n - 20, and if it is even, one like. */
    private static List<JsonNode> record() {
        try (Devnet devnet =
                Devnet.builder().protocol(14).contract(CONTRACT).virtualTime().start()) {
            DocumentType tip = devnet.contract().documentType("tip");
            DocumentType like = devnet.contract().documentType("like");
            Identifier owner = devnet.identity(0).id();
            devnet.insert(IntStream.range(0, 60)
                    .mapToObj(i -> tip.newDocument(
                            owner,
                            Map.of("day", i / 2, "amount", i / 2 - 20 * (i % 2), "tags", List.of("t" + i % 3, "all"))))
                    .toList());
            devnet.insert(IntStream.range(0, 15)
                    .mapToObj(i -> like.newDocument(owner, Map.of("day", 2 * i)))
                    .toList());
            DocumentQuery tips = DocumentQuery.of(tip);
            DocumentQuery likes = DocumentQuery.of(like);
            return recorded(
                    devnet,
                    List.of(
                            total(tips, Measure.AVERAGE, null),
                            total(tips.where("day", "between", List.of(3, 12)), Measure.AVERAGE, null),
                            total(tips.where("day", "in", List.of(4, 40)), Measure.COUNT, "day"),
                            total(tips.where("day", "between", List.of(3, 13)), Measure.AVERAGE, null),
                            total(tips.where("day", ">", 20), Measure.SUM, null),
                            total(tips.where("day", ">", 26), Measure.SUM, "day"),
                            total(tips.where("amount", "<", 2), Measure.SUM, null),
                            total(tips.where("amount", "<", 9), Measure.SUM, null),
                            total(tips.where("tags", "contains", "t1"), Measure.COUNT, null),
                            total(tips.where("tags", "contains", "all").where("day", "<", 9), Measure.COUNT, null),
                            total(likes.where("day", "==", 6), Measure.COUNT, null),
                            total(likes.where("day", "==", 7), Measure.COUNT, null),
                            IndexReads.entries(
                                    EntryPlan.of(likes.where("day", "==", 6).where("$ownerId", "==", owner))),
                            IndexReads.entries(
                                    EntryPlan.of(likes.where("day", ">", 6).limit(3))),
                            Reads.documents(tips.where("tags", "contains", "t2").limit(2))));
        }
    }

    private static Read<?> total(DocumentQuery query, Measure measure, String groupBy) {
        return IndexReads.total(
                new TotalQuery(query, measure, measure.sums() ? "amount" : "", Optional.ofNullable(groupBy)));
    }

    @Test
    void aReceiptShowsTheTotalOrEachGroup() {
        assertThat(ROWS.stream().limit(3).map(Mutations::result))
                .containsExactly(
                        "{\"count\":60,\"sum\":270}",
                        "{\"count\":20,\"sum\":-50}",
                        "[{\"group\":4,\"count\":2},{\"group\":40,\"count\":0}]");
    }
}
