package org.evo4j.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Random;
import org.evo4j.DecodeException;
import org.evo4j.ValidationException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.support.Corpus;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A number is read back as it was written, or refused. */
class ExactNumbersTest {
    private static final DocumentType NUMBERS = type("{\"type\":\"number\"}");

    record Amount(BigDecimal value) {}

    record Count(int value) {}

    private static DocumentType type(String schema) {
        return DataContract.fromJson(Corpus.contractWith(schema)).documentType("item");
    }

    private static Document holding(DocumentType type, Object value) {
        return type.newDocument(DataContract.UNASSIGNED, Map.of("value", value));
    }

    private static Document fromJson(String number) {
        return Document.builder(NUMBERS, DataContract.UNASSIGNED)
                .propertiesFromJson(Json.parse("{\"value\":" + number + "}"))
                .build();
    }

    @Test
    void theSmallestDoubleIsReadAsJavaScriptPrintsIt() {
        assertThat(fromJson("5e-324").get("value")).contains(Double.MIN_VALUE);
    }

    @Test
    void aWholeNumberMapsToAnIntegerThatHoldsIt() {
        assertThat(holding(NUMBERS, 5.0).as(Count.class).value()).isEqualTo(5);
        assertThatThrownBy(() -> holding(NUMBERS, 5.5).as(Count.class)).hasMessageContaining("does not fit int");
        assertThatThrownBy(() -> holding(NUMBERS, 3e9).as(Count.class)).hasMessageContaining("does not fit int");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "19.99",
                "19.9900000000000000000",
                "0.00000001",
                "0.30000000000000004",
                "-0.0",
                "9007199254740992",
                "9007199254740994",
                "1152921504606846976",
                "2E23",
                "9E38",
                "1E300"
            })
    void whatADoubleHoldsIsKept(String text) {
        assertThat(holding(NUMBERS, new BigDecimal(text)).as(Amount.class).value())
                .isEqualByComparingTo(text);
        assertThat(fromJson(text).as(Amount.class).value()).isEqualByComparingTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9007199254740993",
                "9007199254740993.0",
                "9223372036854775807",
                "123456789.123456789",
                "1.00000000000000000001",
                "1E-400",
                "1E400",
                "1E999999999",
                "1234567890123456789012345678901234567890123"
            })
    void whatWouldLoseDigitsIsRefusedByPath(String text) {
        assertThatThrownBy(() -> holding(NUMBERS, new BigDecimal(text)))
                .isInstanceOf(ValidationException.class)
                .hasMessageContainingAll("/value", "cannot be stored exactly");
        assertThatThrownBy(() -> fromJson(text))
                .isInstanceOfAny(ValidationException.class, DecodeException.class)
                .hasMessageContainingAll("/value", "cannot be stored exactly");
    }

    @Test
    void aLongIsRefusedOnlyWhereItWouldBeRounded() {
        long odd = (1L << 53) + 1;

        assertThat(holding(type("{\"type\":\"integer\"}"), odd).get("value")).contains(odd);
        assertThatThrownBy(() -> holding(NUMBERS, odd)).isInstanceOf(ValidationException.class);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    void aNumberIsFinite(double value) {
        assertThat(DocumentRules.checkProperties(holding(NUMBERS, value)))
                .singleElement()
                .asString()
                .contains("finite");
    }

    @Test
    void anIntegerPropertyTakesNoFractionThatRoundsToAWhole() {
        assertThatThrownBy(() -> holding(type("{\"type\":\"integer\"}"), new BigDecimal("1.00000000000000000001")))
                .isInstanceOf(ValidationException.class);
    }

    @Test
    void everyDoubleSurvivesJsonAndBigDecimal() {
        Random random = new Random(53);
        for (int i = 0; i < 3_000; i++) {
            double value =
                    Math.scalb(random.nextDouble(-1, 1), i % 2 == 0 ? random.nextInt(-1070, 1024) : random.nextInt(70));
            Amount read = holding(NUMBERS, value).as(Amount.class);

            assertThat(Json.parse(Json.write(value))).isEqualTo(new Value.Real(value));
            assertThat(holding(NUMBERS, read.value()).get("value")).contains(value);
        }
    }

    @Test
    void whatOthersSignedOrPublishedIsRoundedAsNodesDo() {
        assertThat(PropertyValues.convertSigned(NUMBERS.body(), Map.of("value", Value.of((1L << 53) + 1))))
                .containsEntry("value", 0x1p53);
        assertThat(DocumentRules.checkProperties(
                        holding(type("{\"type\":\"number\",\"maximum\":0.99999999999999999999}"), 1)))
                .isEmpty();
    }

    @Test
    void aFloatInAnEnumDoesNotDecideAnIntegersWidth() {
        assertThat(type("{\"type\":\"integer\",\"enum\":[1,2,1e3]}")
                        .property("value")
                        .orElseThrow()
                        .type())
                .isEqualTo(new PropertyType.Int(IntegerType.U8));
    }
}
