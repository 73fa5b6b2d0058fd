package org.evo4j.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Objects;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A refused query says which rule it breaks. */
class RefusalsTest {
    private static final DataContract CONTRACT = DataContract.fromJson("""
            {"post": {"type": "object", "additionalProperties": false, "required": ["a", "b", "c", "d"],
               "properties": {"a": {"type": "integer", "position": 0}, "b": {"type": "integer", "position": 1},
                 "c": {"type": "integer", "position": 2}, "d": {"type": "integer", "position": 3},
                 "live": {"type": "boolean", "position": 4}, "day": {"type": "integer", "position": 5},
                 "tags": {"type": "array", "maxItems": 4, "items": {"type": "string", "maxLength": 9}, "position": 6}},
               "indices": [{"name": "four", "properties": [{"a": "asc"}, {"b": "asc"}, {"c": "asc"}, {"d": "asc"}]},
                 {"name": "timeline", "properties": [{"live": "asc"}, {"$createdAt": "asc"}], "skipIfAbsent": true},
                 {"name": "tagged", "properties": [{"day": "asc"}, {"tags": "asc"}]},
                 {"name": "weekly", "properties": [{"$updatedAt": "asc"}], "timeRange": {"on": "$updatedAt", "range": 7, "step": 7}}]},
             "follow": {"type": "object", "indexOnly": true, "documentsMutable": false, "additionalProperties": false, "required": ["whom", "kind"],
               "properties": {"whom": {"type": "integer", "position": 0}, "kind": {"type": "integer", "position": 1}},
               "indices": [{"name": "byOwner", "properties": [{"$ownerId": "asc"}], "terminal": "whom"},
                 {"name": "byTarget", "properties": [{"whom": "asc"}]},
                 {"name": "counters", "properties": [{"kind": "asc"}, {"whom": "asc"}], "summableOffCountIndex": "byTarget", "rangeSummable": true}]}}""");

    private static DocumentQuery query(String type, String where, String order) {
        return DocumentQuery.of(CONTRACT.documentType(type))
                .whereJson(Json.parse("[" + Objects.toString(where, "") + "]"))
                .orderByJson(Json.parse("[" + Objects.toString(order, "") + "]"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ["a","==",1],["day","==",1]                  |                      | None has all of [a, day]
            ["a","==",1],["c","==",1]                    |                      | needs a clause on b
            ["a",">",1],["b","==",1]                     |                      | needs == on a
            ["a","==",1]                                 |                      | more than two unused
            ["a","in",[1,2]],["b",">",1]                 |                      | in only on one of its last two
            ["a","==",1]                                 | ["c","asc"],["b","asc"] | cannot sort by [c, b]
                                                         | ["live","asc"]       | without live (skipIfAbsent)
            ["live","==",null]                           |                      | without live (skipIfAbsent)
            ["live","<",true]                            |                      | without live (skipIfAbsent)
            ["day","==",1]                               |                      | needs a contains clause
            ["tags","==","x"]                            |                      | takes contains or containsAny
            ["day","contains",1]                         |                      | is no array
            ["day","==",1],["tags","contains",null]      |                      | cannot compare with null
            ["tags","contains","x"],["tags","contains","y"] |                   | may have one clause
            ["day","==",1],["tags","contains","x"]       | ["tags","asc"]       | only containsAny can sort
            ["$updatedAt",">",1]                         |                      | windows (timeRange
            """)
    void ofAStoredType(String where, String order, String rule) {
        assertThatThrownBy(() -> QueryPlan.of(query("post", where, order), ProtocolVersion.LATEST))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining(rule);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                    |                    | needs a clause or an order
                                    | ["$id","asc"]      | have no id
            ["kind","==",1]         |                    | keeps only counters
            ["whom","==",1]         | ["$ownerId","asc"] | nodes pick index byOwner
            """)
    void ofAnIndexOnlyType(String where, String order, String rule) {
        assertThatThrownBy(() -> EntryPlan.of(query("follow", where, order)))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining(rule);
    }

    @Test
    void aStreamSteersNodesAwayFromTheMirrorIndex() {
        EntryPlan plan = EntryPlan.first(query("follow", "[\"whom\",\"==\",1]", "[\"$ownerId\",\"desc\"]"));

        assertThat(plan.index().index().name()).isEqualTo("byTarget");
    }

    @Test
    void containsNeedsProtocol14() {
        assertThatThrownBy(() -> QueryPlan.of(
                        query("post", "[\"day\",\"==\",1],[\"tags\",\"contains\",\"x\"]", null),
                        ProtocolVersion.of(13)))
                .hasMessageContaining("needs protocol 14");
    }
}
