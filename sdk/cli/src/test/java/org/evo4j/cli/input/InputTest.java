package org.evo4j.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.contract.DataContract;
import org.evo4j.testkit.TestKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputTest {
    private static final String TEXT = "{\"a\":\"é\u010a\u0d0a😀\"}";

    @TempDir
    Path folder;

    private static List<String> read(byte[] bytes) {
        List<String> found = new ArrayList<>();
        Lines lines = new Lines(new ByteArrayInputStream(bytes), "test");
        for (Line line = lines.next(); line != null; line = lines.next()) {
            try {
                found.add(line.number() + " " + line.text());
            } catch (DecodeException e) {
                found.add(line.number() + " ! " + e.getMessage());
            }
        }
        return found;
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyEncodingAndLineEndingReadsTheSame(Charset charset) {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                String file = mark + end + " \t" + TEXT + "\u00a0 " + end + "  " + end + "last";
                assertThat(read(file.getBytes(charset))).containsExactly("2 " + TEXT, "4 last");
            }
        }
    }

    @Test
    void aLegacyCodePageIsRefusedLineByLine() {
        assertThat(read("café\nplain".getBytes(StandardCharsets.ISO_8859_1)))
                .containsExactly("1 ! the text is not valid UTF-8; save the file as UTF-8", "2 plain");
        assertThat(read("\uFFFD".getBytes(UTF_8))).containsExactly("1 \uFFFD");
    }

    @Test
    void anOverlongLineIsSkipped() {
        assertThat(read(("x".repeat(Lines.MAX_BYTES + 1) + "\nnext").getBytes(UTF_8)))
                .containsExactly("1 ! the line is longer than 8 MiB", "2 next");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00fbff01",
                "00FBFF01",
                "0x00fbff01",
                "\"00fbff01\"",
                "APv/AQ==",
                "APv_AQ",
                "{\"hex\":\"00fbff01\"}"
            })
    void bytesMayBeSpelledInManyWays(String text) {
        assertThat(Line.of(1, text).bytes()).containsExactly(0, 0xfb, 0xff, 1);
    }

    @Test
    void damagedHexIsNeverReadAsBase64() {
        String hex = "0123456789abcdef".repeat(4);
        assertThatThrownBy(() -> EncodedBytes.parse(hex.substring(1))).hasMessageContaining("odd number");
        assertThatThrownBy(() -> EncodedBytes.parse("O" + hex.substring(1))).hasMessageContaining("character 1 ");
        assertThat(EncodedBytes.parse("A".repeat(62) + "==")).isEqualTo(new byte[46]);
    }

    @Test
    void aKeyFileMayComeFromWindows() throws IOException {
        Path file = Files.writeString(
                folder.resolve("key"), "\r\n " + TestKey.of(1).wif() + " \r\n", StandardCharsets.UTF_16);
        assertThat(KeyFile.read(file).publicKey())
                .isEqualTo(TestKey.of(1).signer().publicKey());
    }

    @Test
    void twoKeysAreAmbiguous() throws IOException {
        Path file = Files.writeString(
                folder.resolve("key"),
                TestKey.of(1).wif() + "\n\n" + TestKey.of(2).wif());
        assertThatThrownBy(() -> KeyFile.read(file))
                .hasMessageContaining("lines 1 and 3")
                .hasMessageNotContaining(TestKey.of(1).wif());
    }

    @Test
    void nestedKeysThatMayHaveBeenSortedGetAWarning() throws IOException {
        String schema = """
                {"note": {"type": "object", "properties": {"home": {"type": "object", "position": 0, "properties": {
                  "city": {"type": "string", "position": %d}, "zone": {"type": "integer", "position": %d}}}}}}""";
        Path file = folder.resolve("contract");
        List<String> warnings = new ArrayList<>();
        String sorted = schema.formatted(1, 0);
        for (String text : List.of(
                schema.formatted(0, 1),
                Bytes.of(DataContract.fromJson(sorted).toBytes()).toHex(),
                sorted)) {
            assertThat(warnings).isEmpty();
            ContractFile.readStoredType(Files.writeString(file, text), "note", warnings::add);
        }
        assertThat(warnings).singleElement().asString().startsWith("the members of home ");
    }

    @Test
    void aMistakeInAFileNamesItsLine() throws IOException {
        Path file = Files.writeString(folder.resolve("contract.json"), "\r\n{\r\n\r\n\"note\": oops}");
        assertThatThrownBy(() -> ContractFile.read(file)).hasMessageContainingAll("contract.json", "line 4");
    }
}
