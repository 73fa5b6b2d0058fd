package org.evo4j.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.evo4j.DecodeException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordsTest {
    private static final DocumentType PERSON = DataContract.fromJson("""
            {"documentSchemas":{"person":{"type":"object","additionalProperties":false,"properties":{
              "firstName":{"type":"string","maxLength":99,"position":0},
              "age":{"type":"integer","minimum":-200,"maximum":20000,"position":1},
              "score":{"type":"number","position":2},
              "active":{"type":"boolean","position":3},
              "joined":{"type":"integer","position":4},
              "born":{"type":"string","format":"date","maxLength":10,"position":5},
              "key":{"type":"string","maxLength":9,"position":6},
              "tags":{"type":"array","maxItems":3,"items":{"type":"string","maxLength":9},"position":7},
              "home":{"type":"object","additionalProperties":false,"position":8,"properties":{
                "city":{"type":"string","maxLength":99,"position":0}}}}}}}""").documentType("person");

    private static final List<String> BOTH = List.of(
            "{\"key\":\"1\",\"data\":{\"firstName\":\"Zoë, \\\"Z\\\";\\n\\nMüller\",\"age\":30}}",
            "{\"key\":\"b\",\"data\":{\"firstName\":\"Bo\"}}");

    private final List<String> notices = new ArrayList<>();

    private List<String> read(String text) {
        return read(text.getBytes(UTF_8));
    }

    /** Each record as JSON, or as its line and problem. */
    private List<String> read(byte[] input) {
        List<Column> columns = new ArrayList<>(List.of(Column.key(), Column.of("amount", Cell::asAmount)));
        columns.addAll(Column.ofProperties(PERSON));
        List<String> found = new ArrayList<>();
        try (Records records = new Records(new Lines(new ByteArrayInputStream(input), "test"), columns, notices::add)) {
            for (Line line = records.next(); line != null; line = records.next()) {
                try {
                    found.add(Json.write(line.object()));
                } catch (DecodeException e) {
                    found.add("line " + line.number() + ": " + e.getMessage());
                }
            }
        }
        return found;
    }

    @Test
    void aSheetReadsTheSameHoweverItIsSaved() {
        String rows = "1~\"Zoë, \"\"Z\"\";\n\nMüller\"~30\n~~\n\nb~ Bo ";
        for (String header : List.of(
                "key~firstName~age\n",
                "\"KEY\"~ First Name ~\"AGE\"~~\n",
                "People~~\n\nExported~2026-01-31\nKey~first_name~Age\n",
                "sep=~\nkey~firstName~age\n")) {
            for (String delimiter : List.of(",", ";", "\t", "|")) {
                for (String ending : List.of("\n", "\r\n", "\r")) {
                    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
                        for (String mark : List.of("", "\uFEFF")) {
                            String text = mark
                                    + (header + rows).replace("~", delimiter).replace("\n", ending);

                            assertThat(read(text.getBytes(Charset.forName(charset))))
                                    .as("%s in %s", text, charset)
                                    .isEqualTo(BOTH);
                        }
                    }
                }
            }
        }
    }

    @Test
    void jsonReadsTheSameHoweverItIsLaidOut() {
        String spread = String.join(",\n", BOTH).replace("{", "{\r\n  ").replace("}", "\r\n}");

        assertThat(read(String.join("\n", BOTH))).isEqualTo(BOTH);
        assertThat(read("[" + String.join(",", BOTH) + "]")).isEqualTo(BOTH);
        assertThat(read("\uFEFF\n[\n" + spread + ",\n]\n")).isEqualTo(BOTH);
        assertThat(read(spread.replace("},\n{", "}\n{"))).isEqualTo(BOTH);
        assertThat(read("[]")).isEmpty();
    }

    @Test
    void aBadItemSpoilsNoOtherButBrokenJsonEndsTheInput() {
        assertThat(
                        read(
                                "[\n7,\n[1],\n{\"a\":1,\"a\":2},\n{\"a\":0.12345678901234567890123},\n{\"b\":2},\n{\"c\":secret},\n{\"d\":4}]"))
                .map(found -> found.replaceFirst(": .*", ""))
                .containsExactly("line 2", "line 3", "line 4", "line 5", "{\"b\":2}", "line 7");
        assertThat(read("[{\"b\":2},")).last().asString().contains("ends too early");
    }

    @Test
    void jsonLinesGoOnAfterABadFirstLine() {
        assertThat(read("oops\n{\"a\":\n{\"b\":2}")).hasSize(3).endsWith("{\"b\":2}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            ,~age~+007~{"age":7}
            ,~age~−12.00~{"age":-12}
            ;~score~1234,5~{"score":1234.5}
            ;~score~0,125~{"score":0.125}
            ;~score~1.2340~{"score":1.234}
            ,~score~1.234~{"score":1.234}
            ,~active~TRUE~{"active":true}
            ,~joined~2026-01-31~{"joined":1769817600000}
            ,~joined~2026-01-31 01:00+01:00~{"joined":1769817600000}
            ,~firstName~007~{"firstName":"007"}
            ,~firstName~5" nail~{"firstName":"5\\" nail"}
            ,~data.key~x~{"key":"x"}
            ,~Home.City~Oslo~{"home":{"city":"Oslo"}}
            ;~tags~["a","b"]~{"tags":["a","b"]}
            """)
    void aCellIsConvertedByItsProperty(String delimiter, String column, String cell, String data) {
        assertThat(read("key" + delimiter + column + "\na" + delimiter + cell))
                .containsExactly("{\"key\":\"a\",\"data\":" + data + "}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            ,~age~"1,234"~thousands separator
            ,~age~"1,000"~thousands separator
            ,~age~1.000~thousands separator
            ;~age~1.000~thousands separator
            ,~age~1 234~plain number
            ,~age~1.5~whole number
            ;~score~1.234~thousands separator
            ;~score~1.234,5~plain number
            ,~score~12%~plain number
            ,~joined~1.2E+11~rounds a long number
            ,~firstName~1.2E+11~rounds a long number
            ,~firstName~#REF!~spreadsheet's error
            ,~joined~01/02/2026~order of day
            ,~born~01.02.2026~order of day
            ,~joined~2026-01-31 12:00~offset
            ,~active~WAHR~true, false
            ,~tags~a~JSON
            ;~amount~1.000 DASH~thousands separator
            ,~amount~1.5E+11~rounds a long number
            """)
    void whatCouldMeanTwoThingsIsRefusedByRowAndColumn(String delimiter, String column, String cell, String reason) {
        List<String> found = read(String.join(delimiter, "key", column + "\n\"two\nlines\"\na", cell + "\nb"));

        assertThat(found).hasSize(3).endsWith("{\"key\":\"b\"}");
        assertThat(found.get(1))
                .startsWith("line 4: row 3, column B (" + column + "): ")
                .contains(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"1,001", "1001.0", "1,23457E+11", "2026-01-31", "1/31/26", "31.01.2026", "Jan-26", "31-Jan-2026"
            })
    void aKeyThatDependsOnItsFormatIsRefused(String key) {
        assertThat(read("key;age\n" + key + ";1")).singleElement().asString().contains("column A (key)");
    }

    @Test
    void aKeyIsTheSameInEitherFormOfItsLetters() {
        assertThat(read("key,age\nma\u0308rz-01,1"))
                .isEqualTo(read("key,age\nm\u00e4rz-01,1"))
                .allMatch(found -> found.startsWith("{"));
    }

    @Test
    void aFaultyTableSendsNoRowThatItMightMisread() {
        assertThat(read("key,age\na,1,234")).singleElement().asString().contains("column C", "no title");
        assertThat(read("key,agee\na,1")).singleElement().asString().contains("column B (agee) is none of");
        assertThat(read("key,age,Age\na,1,2")).singleElement().asString().contains("same value");
        assertThat(read("key,home,home.city\na,,x")).singleElement().asString().contains("same value");
        assertThat(read("a,1\nb,2")).singleElement().asString().contains("CSV whose header has key");
        assertThat(read("a,1,x\nkey,age,firstName\nz,2,y"))
                .singleElement()
                .asString()
                .contains("move the header");
        assertThat(read("key,firstName\na,\"x\nb,y")).singleElement().asString().contains("row 2", "not closed");
        assertThat(read("key,firstName\na,\"x\"y\nb,y\""))
                .singleElement()
                .asString()
                .contains("Nothing after it");
        assertThat(read("key,age\na,1\nage,key\n2,3"))
                .hasSize(2)
                .last()
                .asString()
                .contains("second header");
        assertThat(read("PK\u0003\u0004abc")).singleElement().asString().contains("workbook");
    }

    @Test
    void aLegacyCodePageSpoilsOnlyItsRows() {
        assertThat(read("key,firstName\na,Zoë\nb,Bo".getBytes(ISO_8859_1)))
                .containsExactly("line 2: row 2: the text is not valid UTF-8; save the file as UTF-8", BOTH.get(1));
    }

    @Test
    void whatIsSkippedIsMarkedOrToldOf() {
        assertThat(read("March\nkey,# remark,firstName\nKey,# remark,firstName,\nb,x,Bo"))
                .containsExactly(BOTH.get(1));
        assertThat(notices).singleElement().asString().contains("line 2");
    }
}
