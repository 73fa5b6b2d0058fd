package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UnsimulatedTest {
    private static final String ODD = """
            {"odd": {"type": "object", "additionalProperties": false, "immutable": ["place"], "required": ["$createdAt"],
               "properties": {"place": {"type": "object", "position": 0, "additionalProperties": false,
                   "properties": {"friend": {"type": "identifier", "position": 0, "distinctFrom": "$ownerId"}}},
                 "badge": {"type": "identifier", "position": 1, "refersTo": {"type": "permanentDocument", "documentType": "badge",
                   "contractId": "Bwr4WHCPz5rFVAD87RqTs3izo4zpzwsEdKPWUT1NS1C7"}}},
               "indices": [{"name": "object", "properties": [{"place": "asc"}]},
                 {"name": "daily", "properties": [{"$createdAt": "asc"}], "timeRange": {"on": "$createdAt", "range": 86400, "step": 86400}},
                 {"name": "top", "properties": [{"badge": "asc"}], "rangeCountable": true, "rankedCountable": true}]},
             "bare": {"type": "object", "indexOnly": true, "documentsMutable": false, "additionalProperties": false,
               "properties": {"text": {"type": "string", "position": 0}}}}""";

    @Test
    void whatIsNotSimulatedIsNamedAndCausesNoInternalError() {
        try (Wire wire = Wire.virtual(14, ODD)) {
            assertThat(wire.chain.notSimulated(wire.devnet.contract()))
                    .containsExactlyInAnyOrder(
                            "odd: immutable is not enforced",
                            "odd: distinctFrom is not enforced",
                            "odd: index daily has windows (timeRange or integerRange), so it is neither kept nor enforced",
                            "odd: index object is on place, which has no key, so it is neither kept nor enforced",
                            "odd: index top is counted, but cannot be read in the order of its ranking",
                            "odd: badge refers to the type badge, which this network lacks, so no target is ever found",
                            "bare: it is indexOnly without an index that can prove a write, so every write is refused");
            assertThat(wire.run(wire.create(wire.alice, "odd", Map.of("place", Map.of("friend", wire.bob.id())))))
                    .isEqualTo("ok");
            assertThat(wire.run(wire.create(wire.alice, "bare", Map.of()))).isEqualTo("refused 10404");
        }
    }

    @Test
    void theContractsThatEveryDevnetHasAreSimulatedInFull() {
        try (Wire wire = Wire.virtual(15)) {
            assertThat(Stream.of(
                            wire.devnet.contract(),
                            wire.devnet.nameContract(),
                            wire.devnet.token().contract()))
                    .allSatisfy(contract ->
                            assertThat(wire.chain.notSimulated(contract)).isEmpty());
        }
    }
}
