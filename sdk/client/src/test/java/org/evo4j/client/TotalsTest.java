package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.query.Average;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Rpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TotalsTest extends Scene {
    private static final String TIPS = """
            {"tip": {"type": "object", "additionalProperties": false, "documentsAverageable": "amount", "required": ["day", "amount"],
               "properties": {"day": {"type": "integer", "minimum": 0, "maximum": 9999, "position": 0},
                 "amount": {"type": "integer", "position": 1}, "memo": {"type": "string", "maxLength": 9, "position": 2}},
               "indices": [{"name": "day", "properties": [{"day": "asc"}], "averageable": "amount", "rangeAverageable": true},
                 {"name": "memoDay", "properties": [{"memo": "asc"}, {"day": "asc"}], "rangeCountable": true, "skipIfAbsent": true}]},
             "tick": {"type": "object", "additionalProperties": false, "documentsCountable": true,
               "properties": {"on": {"type": "boolean", "position": 0}}}}""";

    private DataContract contract;
    private DocumentQuery tips;

    @Override
    void start(DevnetBuilder network) {
        super.start(network);
        contract = devnet.publish(DataContract.fromJson(TIPS));
        tips = DocumentQuery.of(contract.documentType("tip"));
    }

    private Document tip(int day, long amount) {
        return tips.type().newDocument(author.id(), Map.of("day", day, "amount", amount));
    }

    @Test
    void aHundredThousandDocumentsAreCountedInOneRequest() {
        DocumentType tick = contract.documentType("tick");
        devnet.insert(Collections.nCopies(100_000, tick.newDocument(author.id(), Map.of())));

        assertThat(client.count(DocumentQuery.of(tick))).isEqualTo(100_000);
        assertThat(devnet.chain().requests()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 13, 14, 15})
    void totalsFollowCreatesReplacesDeletesAndAnUpgrade(int protocol) {
        start(network().protocol(protocol));
        assertThat(client.average(tips.where("day", ">", 0), "amount").value()).isEmpty();
        List<Document> stored = devnet.insert(List.of(tip(1, 10), tip(2, -4), tip(2, 7), tip(3, 100)));

        client.documentReplace(stored.get(0).edit(Map.of("day", 2, "amount", 20)), author)
                .orElseThrow();
        client.documentDelete(stored.get(3), author).orElseThrow();

        for (int now : List.of(protocol, 15)) {
            devnet.upgradeTo(now);
            assertThat(client.sum(tips, "amount")).isEqualTo(23);
            assertThat(client.count(tips.where("day", "<", 2))).isZero();
            assertThat(client.groupBy(tips.where("day", "in", List.of(3, 2)), "day")
                            .average("amount"))
                    .containsExactly(
                            Map.entry(2L, new Average(3, BigInteger.valueOf(23))),
                            Map.entry(3L, new Average(0, BigInteger.ZERO)));
        }
    }

    @Test
    void aRangeThatNodesWouldSelectWronglyIsRefused() {
        DocumentType wide = devnet.publish(DataContract.fromJson(TIPS.replace("9999", "255")))
                .documentType("tip");
        devnet.insert(IntStream.range(0, 256)
                .mapToObj(day -> wide.newDocument(author.id(), Map.of("day", day, "amount", 1)))
                .toList());
        DocumentQuery all = DocumentQuery.of(wide);

        assertThat(client.count(all.where("day", "between", List.of(0, 127)))).isEqualTo(128);
        assertThat(client.sum(all.where("day", ">", 250).where("day", "<=", 255), "amount"))
                .isEqualTo(5);
        for (DocumentQuery wrong : List.of(
                all.where("day", "<", 10),
                all.where("day", ">", 250),
                all.where("day", "between", List.of(125, 131)),
                tips.where("day", "<", 40_000))) {
            assertThatThrownBy(() -> client.count(wrong)).hasMessageContaining("a lower and an upper bound");
            assertThatThrownBy(() -> client.groupBy(wrong, "day").count())
                    .hasMessageContaining("a lower and an upper bound");
            assertThatThrownBy(() -> client.query(wrong).count()).hasMessageContaining("a lower and an upper bound");
        }
    }

    @Test
    void fromProtocol15ASumCanExceedALong() {
        devnet.insert(List.of(tip(1, Long.MAX_VALUE), tip(2, Long.MAX_VALUE), tip(3, 1)));

        Average average = client.average(tips.where("day", "<", 3), "amount");

        assertThat(average.sum()).isEqualTo(BigInteger.valueOf(Long.MAX_VALUE).shiftLeft(1));
        assertThat(average.value()).contains(BigDecimal.valueOf(Long.MAX_VALUE));
        assertThat(client.sum(tips, "amount")).isEqualTo(average.sum().add(BigInteger.ONE));
    }

    @Test
    void aLimitCapsTheGroupsAndTheRequests() {
        devnet.insert(IntStream.range(0, 450).mapToObj(day -> tip(day, 1)).toList());
        DocumentQuery latest = tips.where("day", "between", List.of(200, 439)).orderByDescending("day");

        assertThat(client.groupBy(latest.limit(2), "day").count())
                .containsExactly(Map.entry(439L, 1L), Map.entry(438L, 1L));
        assertThat(client.groupBy(latest, "day").count()).hasSize(240);
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isEqualTo(1 + 3);
    }

    @Test
    void aValueThatNoDocumentHasIsProvedToHaveNone() {
        assertThat(client.count(tips.where("memo", "==", "x").where("day", ">", 1)))
                .isZero();
        assertThat(client.count(tips.where("memo", "==", "x"))).isZero();
    }

    @Test
    void whatTheContractDoesNotKeepFailsWithoutARequestAndNamesTheKeyword() {
        DocumentQuery byRank = DocumentQuery.of(notes).where("rank", "==", 1);
        Map<String, Runnable> asked = Map.of(
                "documentsCountable", () -> client.count(DocumentQuery.of(notes)),
                "documentsSummable: \"day\"", () -> client.sum(tips, "day"),
                "on exactly [rank] with countable", () -> client.count(byRank),
                "averageable: \"rank\"", () -> client.average(byRank, "rank"),
                "on rank alone with rangeCountable",
                        () -> client.count(DocumentQuery.of(notes).where("rank", ">", 1)),
                "on [memo] and then day with rangeSummable",
                        () -> client.sum(tips.where("memo", "==", "x").where("day", ">", 1), "amount"),
                "skipIfAbsent", () -> client.count(tips.where("memo", "==", null)),
                "takes no limit", () -> client.count(tips.limit(5)),
                "only with a range or in",
                        () -> client.groupBy(tips.where("day", "==", 1), "day").count());

        asked.forEach((text, total) -> assertThatThrownBy(total::run)
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining(text));
        assertThat(devnet.chain().requests()).isZero();
    }

    @Test
    void protocol11HasNone() {
        start(network().protocol(11));

        assertThatThrownBy(() -> client.count(tips))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("need protocol 12");
    }
}
