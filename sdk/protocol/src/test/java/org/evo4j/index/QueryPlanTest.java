package org.evo4j.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Order;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;

class QueryPlanTest {
    private static final ProtocolVersion OLD = ProtocolVersion.of(13);
    private static final ProtocolVersion NEW = ProtocolVersion.of(14);
    private static final Identifier ID = Identifier.parse("GWRSAVFMjXx8HpQFaNJMqBV7MBgMK4br5UESsB4S31Ec");
    private static final DocumentType TYPE = DataContract.builder()
            .documentSchema("row", Json.parse("""
                    {"type": "object", "additionalProperties": false,
                     "properties": {
                       "city": {"type": "string", "maxLength": 20, "position": 0},
                       "age": {"type": "integer", "minimum": 0, "maximum": 255, "position": 1},
                       "debt": {"type": "integer", "minimum": -1000, "maximum": 1000, "position": 2},
                       "score": {"type": "number", "position": 3},
                       "digest": {"type": "array", "byteArray": true, "minItems": 32, "maxItems": 32, "position": 4},
                       "friend": {"type": "array", "byteArray": true, "minItems": 32, "maxItems": 32, "position": 5,
                                  "contentMediaType": "application/x.dash.dpp.identifier"},
                       "paid": {"type": "integer", "minimum": 0, "maximum": 255, "position": 6},
                       "tags": {"type": "array", "items": {"type": "string"}, "position": 7}},
                     "indices": [
                       {"name": "c", "properties": [{"city": "asc"}, {"age": "asc"}, {"debt": "asc"}]},
                       {"name": "b", "properties": [{"city": "asc"}, {"score": "asc"}]},
                       {"name": "a", "properties": [{"city": "asc"}, {"friend": "asc"}]},
                       {"name": "d", "properties": [{"debt": "asc"}, {"age": "asc"}, {"digest": "asc"}]},
                       {"name": "e", "properties": [{"paid": "asc"}], "summable": "paid", "rangeSummable": true},
                       {"name": "g", "properties": [{"score": "asc"}], "skipIfAbsent": true},
                       {"name": "h", "properties": [{"friend": "asc"}, {"tags": "asc"}]},
                       {"name": "f", "properties": [{"$createdAt": "asc"}], "timeRange": {"on": "$createdAt"}}]}
                    """))
            .build()
            .documentType("row");
    private static final DocumentQuery ALL = DocumentQuery.of(TYPE);

    private static String index(DocumentQuery query, ProtocolVersion protocol) {
        return QueryPlan.of(query, protocol).index().map(Index::name).orElse("none");
    }

    private static String key(String field, Object value, ProtocolVersion protocol) {
        return IndexKeys.of(
                        TYPE,
                        field,
                        ALL.where(field, "==", value).conditions().get(0).operand(),
                        protocol)
                .toHex();
    }

    private static void refused(String reason, ThrowingCallable query) {
        assertThatThrownBy(query).isInstanceOf(InvalidQueryException.class).hasMessageContaining(reason);
    }

    @Test
    void picksTheClosestIndexAndThenTheFirstByName() {
        assertThat(index(ALL, NEW)).isEqualTo("none");
        assertThat(index(DocumentQuery.byIds(TYPE, List.of(ID)), NEW)).isEqualTo("none");
        assertThat(index(ALL.where("city", "==", "Oslo"), NEW)).isEqualTo("a");
        assertThat(index(ALL.where("city", "==", "Oslo").orderBy("score"), NEW)).isEqualTo("b");
        assertThat(index(ALL.where("age", ">", 1).where("city", "==", "Oslo"), NEW))
                .isEqualTo("c");
    }

    @Test
    void anIndexWithAGapIsPassedOverFrom14AndRefusedBefore() {
        DocumentQuery query = ALL.where("debt", "==", 5).where("age", "==", 3);
        assertThat(index(query, NEW)).isEqualTo("d");
        refused("no index", () -> QueryPlan.of(query, OLD));
    }

    @Test
    void indexesThatLeaveDocumentsOutServeOnlyQueriesThatDoToo() {
        assertThat(index(ALL.where("score", ">", 1), NEW)).isEqualTo("g");
        refused("no index", () -> QueryPlan.of(ALL.where("score", "<", 1), NEW));
        refused("no index", () -> QueryPlan.of(ALL.where("score", "==", null), NEW));
        refused("no index", () -> QueryPlan.of(ALL.orderBy("score"), NEW));
        refused("no index", () -> QueryPlan.of(ALL.where("friend", "==", ID), NEW));
    }

    @Test
    void addsTheOrderThatNodesRequire() {
        DocumentQuery query =
                ALL.where("debt", ">", 0).where("age", "in", List.of(1, 2)).where("city", "==", "Oslo");
        assertThat(QueryPlan.of(query.orderByDescending("debt"), NEW).order())
                .containsExactly(new Order("age", true), new Order("debt", false));
        refused("no index", () -> QueryPlan.of(query.orderBy("debt").orderBy("age"), NEW));
    }

    @Test
    void aQueryThatNoIndexServesListsThem() {
        refused("b[city, score], c[city, age, debt]", () -> QueryPlan.of(ALL.where("age", "==", 3), NEW));
        refused("no index", () -> QueryPlan.of(ALL.where("city", ">", "A").where("age", "==", 3), NEW));
        refused("no index", () -> QueryPlan.of(ALL.where("$createdAt", ">", 0), NEW));
    }

    @Test
    void clausesThatNodesRefuseFailLocally() {
        DocumentQuery twoIns = ALL.where("city", "in", List.of("a", "b")).where("age", "in", List.of(1, 2));
        assertThat(index(twoIns, NEW)).isEqualTo("c");
        refused("one in clause", () -> QueryPlan.of(twoIns, OLD));
        refused("cannot resume", () -> QueryPlan.of(twoIns.startAfter(ID), NEW));
        refused(
                "100 combinations",
                () -> QueryPlan.of(
                        twoIns.where(
                                "debt", "in", IntStream.range(0, 26).boxed().toList()),
                        NEW));
        refused("only one field", () -> QueryPlan.of(ALL.where("city", ">", "a").where("age", ">", 1), NEW));
        refused(
                "lower and an upper",
                () -> QueryPlan.of(ALL.where("debt", ">", 1).where("debt", ">=", 2), NEW));
        refused("must sort below", () -> QueryPlan.of(ALL.where("debt", ">", 2).where("debt", "<", 1), NEW));
        refused("by $id", () -> QueryPlan.of(ALL.where("$id", ">", ID), NEW));
        refused("1 to 100", () -> DocumentQuery.byIds(TYPE, List.of()));
        refused("two values", () -> ALL.where("age", "between", List.of(1)));
        refused("no operator like", () -> ALL.where("city", "like", "O%"));
        refused("at least 1", () -> ALL.limit(0));
    }

    @Test
    void theSchemaDecidesWhatAValueBecomes() {
        for (Object form : List.of(ID, ID.toString(), ID.toArray(), ID.bytes())) {
            assertThat(ALL.where("friend", "in", List.of(form))
                            .conditions()
                            .get(0)
                            .values())
                    .containsExactly(Value.of(ID));
            assertThat(key("digest", form, NEW)).isEqualTo(ID.bytes().toHex());
        }
        assertThat(ALL.whereJson(
                        Json.parse("[[\"digest\",\"==\",\"" + ID.bytes().toBase64() + "\"]]")))
                .isEqualTo(ALL.where("digest", "==", ID));
    }

    @Test
    void aWrongValueNamesItsField() {
        refused("age needs an integer that fits U8, not 256", () -> ALL.where("age", "==", 256));
        refused("age needs an integer", () -> ALL.where("age", "==", "3"));
        refused("friend needs an identifier", () -> ALL.where("friend", "in", List.of(ID, "0OIl")));
        refused("digest needs 32 bytes", () -> ALL.where("digest", "==", new byte[31]));
        refused("city cannot be compared", () -> ALL.where("city", "==", new Object()));
        refused("age startsWith needs a text field", () -> ALL.where("age", "startsWith", 1));
        refused("no field town", () -> ALL.orderBy("town"));
        refused("where looks like", () -> ALL.whereJson(Json.parse("[\"age\", \">\", 1]")));
    }

    @Test
    void keysSortAsValuesDo() {
        assertThat(Stream.of(-2.5, -1, 0, 1e-9, 7).map(score -> key("score", score, NEW)))
                .isSorted();
        assertThat(key("debt", -1, NEW)).isEqualTo("7fff");
        assertThat(key("city", "", NEW)).isEqualTo("00");
        assertThat(key("city", null, NEW)).isEmpty();
    }

    @Test
    void unsignedKeysLoseTheirFlipAt14() {
        assertThat(key("age", 200, OLD)).isEqualTo("48");
        assertThat(key("age", 200, NEW)).isEqualTo("c8");
        assertThat(key("paid", 200, NEW)).isEqualTo("48");
        assertThat(key("$createdAt", 1, NEW)).isEqualTo("8000000000000001");
        assertThat(key("$createdAtCoreBlockHeight", 1, NEW)).isEqualTo("80000001");
    }
}
