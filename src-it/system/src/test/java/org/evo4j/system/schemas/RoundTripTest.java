package org.evo4j.system.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.evo4j.DecodeException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.plan.ContractCheck;
import org.evo4j.value.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundTripTest {
    @Property(tries = 300, seed = "3")
    void aValidDocumentSurvivesStorageAndJson(@ForAll Random random) {
        RandomSchema schema = new RandomSchema(random);
        Document document = schema.document();
        Document decoded = Document.fromBytes(document.type(), document.toBytes());

        assertThat(DocumentRules.checkProperties(document)).isEmpty();
        assertThat(decoded).isEqualTo(document);
        assertThat(decoded.toBytes()).isEqualTo(document.toBytes());
        assertThat(document.toBuilder()
                        .propertiesFromJson(Json.parse(Json.write(document.properties())))
                        .build())
                .isEqualTo(document);
    }

    @Property(tries = 200, seed = "4")
    void aValidContractSurvivesBytesAndJson(@ForAll Random random) {
        RandomSchema schema = new RandomSchema(random);
        DataContract contract = schema.contract;

        assertThat(ContractCheck.ofCreate(contract, schema.protocol).violations())
                .isEmpty();
        assertThat(DataContract.fromBytes(contract.toBytes()).toMap()).isEqualTo(contract.toMap());
        assertThat(DataContract.fromJson(Json.write(contract.toMap()))).isEqualTo(contract);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 255, 1",
        "0, 256, 2",
        "0, 65535, 2",
        "0, 65536, 4",
        "0, 4294967295, 4",
        "0, 4294967296, 8",
        "0, 9223372036854775807, 8",
        "-128, 127, 1",
        "-129, 127, 2",
        "-1, 128, 2",
        "-32768, 32767, 2",
        "-32769, 0, 4",
        "-2147483648, 2147483647, 4",
        "-1, 2147483648, 8",
        "-9223372036854775808, 9223372036854775807, 8"
    })
    void theWidthOfAnIntegerFollowsItsBoundsTheConfigAndTheFormat(long least, long most, int width) {
        for (boolean sized : List.of(true, false)) {
            DocumentType type =
                    DataContract.fromJson("""
                    {"config":{"sizedIntegerTypes":%s},"documentSchemas":{"n":{"type":"object","required":["n"],
                     "properties":{"n":{"type":"integer","position":0,"minimum":%d,"maximum":%d}}}}}""".formatted(sized, least, most)).documentType("n");
            for (int format = 0; format <= 3; format++) {
                for (long value : List.of(least, most)) {
                    Document document = Document.builder(type, DataContract.UNASSIGNED)
                            .id(DataContract.UNASSIGNED)
                            .revision(1)
                            .format(format)
                            .properties(Map.of("n", value))
                            .build();
                    byte[] stored = document.toBytes();
                    int header = format == 3 ? 69 : 68;

                    assertThat(stored).hasSize(header + (sized && format > 0 ? width : 8));
                    assertThat(Document.fromBytes(type, stored).get("n")).contains(value);
                    assertThatThrownBy(() -> Document.fromBytes(type, Arrays.copyOf(stored, header)))
                            .isInstanceOf(DecodeException.class)
                            .hasMessageContaining("cannot read n of n document " + document.id());
                }
            }
        }
    }
}
