package org.evo4j.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.DecodeException;
import org.evo4j.support.Corpus;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ExactJsonTest {
    private static final DataContract PLAIN = Samples.contract("'text':{'type':'string','position':0}", "");

    /** JSON gives an unsigned 64-bit integer, where other SDKs send narrower or signed ones. */
    private static final DataContract NARROW = PLAIN.toBuilder()
            .definitions(Map.of("short", Value.of(Map.of("maxLength", new Value.Int(BigInteger.TEN, IntegerType.U8)))))
            .build();

    private static void allSurvive(List<JsonNode> rows) {
        assertThat(rows).isNotEmpty().allSatisfy(row -> {
            DataContract contract = row.has("hex")
                    ? DataContract.fromBytes(Corpus.hex(row, "hex"))
                    : DataContract.fromJson(row.get("json").toString());

            assertThat(DataContract.fromJson(contract.toJson())).isEqualTo(contract);
            // What is left after an edit must say the same, too.
            assertThat(DataContract.fromJson(Json.write(contract.toMap())).sameContentAs(contract))
                    .isTrue();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"field/contracts", "field/stored", "field/recent", "contracts", "protocol15"})
    void everyContractOfTheCorpusLoadsAsAnEqualOne(String file) {
        allSurvive(Corpus.rows(file));
    }

    @Test
    void soDoTheVectors() {
        allSurvive(Corpus.vectors("contracts"));
    }

    @Test
    void theBytesAreThereOnlyWhenNeeded() {
        assertThat(PLAIN.toJson()).isEqualTo(Json.write(PLAIN.toMap()));
        assertThat(DataContract.fromJson(Json.write(NARROW.toMap()))).isNotEqualTo(NARROW);
        assertThat(DataContract.fromJson(NARROW.toJson())).isEqualTo(NARROW);
    }

    @Test
    void aNewLayoutIsNoEdit() {
        assertThat(DataContract.fromJson(Corpus.parse(NARROW.toJson()).toPrettyString()))
                .isEqualTo(NARROW);
    }

    @Test
    void anEditCountsAndTheBytesDoNot() {
        DataContract edited = DataContract.fromJson(NARROW.toJson().replace("\"maxLength\":10", "\"maxLength\":11"));

        assertThat(Json.write(edited.definitions())).isEqualTo("{\"short\":{\"maxLength\":11}}");
        assertThat(edited.id()).isEqualTo(NARROW.id());
    }

    @ParameterizedTest
    @ValueSource(strings = {"7", "''", "'not base64'", "'AQID'"})
    void damagedBytesAreAnErrorWithAWayOut(String bytes) {
        Map<String, Object> json = new LinkedHashMap<>(NARROW.toMap());
        json.put("$bytes", Samples.json(bytes));

        assertThatThrownBy(() -> DataContract.fromJson(Json.write(json)))
                .isInstanceOf(DecodeException.class)
                .hasMessageContainingAll("/$bytes", "remove it");
    }
}
