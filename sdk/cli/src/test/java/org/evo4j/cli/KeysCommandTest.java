package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.keys.Mnemonic;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class KeysCommandTest {
    private static final String PHRASE =
            "error glare carbon material toilet citizen original major bulk rug behind shuffle";
    private static final List<String> WORDS = List.of(PHRASE.split(" ", -1));
    private static final Map<String, String> GIVEN = Map.of("EVO4J_MNEMONIC", PHRASE);
    private static final List<String> DERIVE = List.of("keys", "derive", "--chain", "testnet", "--role", "address");

    @TempDir
    Path folder;

    private static Run run(Map<String, String> environment, Object... args) {
        return Run.of(environment, Screens.Sink.FILE, new byte[0], args);
    }

    @Test
    void derivedKeysAreThoseOfTheOfficialSdk() {
        assertThat(Corpus.vectors("derivation")).isNotEmpty().allSatisfy(KeysCommandTest::check);
    }

    @Test
    void derivedKeysAreThoseOfTheCorpus() {
        List<JsonNode> rows = Corpus.rows("derivation").stream()
                .filter(row -> row.has("mnemonic"))
                .toList();

        assertThat(rows).isNotEmpty().allSatisfy(KeysCommandTest::check);
    }

    private static void check(JsonNode row) {
        Run run = run(
                Map.of(
                        "EVO4J_MNEMONIC", row.get("mnemonic").asString(),
                        "EVO4J_PASSPHRASE", row.get("passphrase").asString()),
                List.of("keys", "derive", "--show-secret"),
                List.of(
                        "--chain",
                        row.get("network").asString(),
                        "--role",
                        row.get("role").asString()),
                List.of("--account", row.get("account"), "--index", row.get("index")));
        if (row.get("expected").has("refused")) {
            assertThat(run.exits(1).out()).isEmpty();
            assertThat(run.err()).startsWith("evo4j: EVO4J_MNEMONIC: ");
        } else {
            assertThat(run.exits(0).result()).isEqualTo(row.get("expected"));
        }
    }

    @Test
    void thePrivateKeyIsNotPrintedUnasked() {
        Run run = run(GIVEN, DERIVE).exits(0);

        assertThat(run.result().propertyNames())
                .containsExactly("path", "publicKey", "publicKeyHash", "coreAddress", "platformAddress");
        assertThat(run.column("path")).containsExactly("m/9'/1'/17'/0'/0'/0");
        assertThat(run.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileIsReadAsPeopleSaveItAndOutranksTheVariable(String charset) throws IOException {
        StringBuilder list = new StringBuilder();
        for (int i = 0; i < 6; i++) {
            list.append((i + 1) + ".\u00a0" + WORDS.get(i) + "\t" + (i + 7) + ". " + WORDS.get(i + 6) + "\r\n");
        }
        for (String mark : List.of("", "\ufeff")) {
            Path file = Files.writeString(folder.resolve("words.txt"), mark + list, Charset.forName(charset));

            assertThat(run(Map.of("EVO4J_MNEMONIC", "other"), DERIVE, "--mnemonic-file", file)
                            .exits(0))
                    .isEqualTo(run(GIVEN, DERIVE));
        }
    }

    @Test
    void aWrongWordInAFileIsNamedByItsPosition() throws IOException {
        Path file = Files.writeString(folder.resolve("words.txt"), PHRASE.replace("toilet", "toylet"));

        assertThat(run(Map.of(), DERIVE, "--mnemonic-file", file).exits(1).err())
                .isEqualTo("evo4j: mnemonic file " + file + ": word 5 is not in the English list of BIP-39\n");
    }

    static Stream<List<Object>> mistakes() {
        return Stream.of(
                List.of(DERIVE, WORDS),
                List.of(DERIVE, PHRASE),
                List.of(DERIVE, PHRASE.replace(" ", ",")),
                List.of(DERIVE, List.of(PHRASE.replace(" ", ", ").split(" ", -1))),
                List.of(DERIVE, "--mnemonic", PHRASE),
                List.of(DERIVE, "--mnemonic=" + PHRASE),
                List.of(DERIVE, "--mnemonic=" + WORDS.get(0), WORDS.subList(1, 12)),
                List.of(DERIVE, "--mnemonic-file", PHRASE),
                List.of(DERIVE, "--mnemonic-file=" + PHRASE.replace(' ', '\n')),
                List.of(DERIVE, "--mnemonic-file", WORDS),
                List.of(DERIVE, "--index", WORDS),
                List.of(DERIVE, "--show-secret=" + PHRASE),
                List.of(DERIVE, "--passphrase", "glare"),
                List.of(DERIVE, "--passphrase=glare"),
                List.of(DERIVE, "EVO4J_PASSPHRASE=glare"),
                List.of(DERIVE, "EVO4J_MNEMONIC=" + PHRASE),
                List.of("keys", "derive", WORDS),
                List.of("keys", "derive", "--chain", WORDS),
                List.of("keys", "new", "--words", PHRASE),
                List.of("keys", "new", "--words", WORDS),
                List.of("keys", WORDS),
                List.of("verify", PHRASE),
                List.of(WORDS));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void wordsTypedAsArgumentsAreNotRepeated(List<Object> args) {
        Run run = run(Map.of(), args.toArray()).exits(2);

        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("evo4j: ").doesNotContain(WORDS);
    }

    @Test
    void theErrorSaysWhereWordsBelongAndOtherMistakesAreStillQuoted() {
        assertThat(run(Map.of(), DERIVE, WORDS).err()).contains("--mnemonic-file", "EVO4J_MNEMONIC", "history");
        assertThat(run(GIVEN, DERIVE, "--index", "first").err()).contains("'first'");
        assertThat(run(Map.of(), "query", "--where", PHRASE, "--limit", "few").err())
                .contains("'few'");
        assertThat(run(GIVEN, DERIVE, "--mnemonic-file", "one/two/three/four/five/six/seven/eight")
                        .err())
                .contains("seven");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "keys",
                "keys new",
                "keys new --chain testnet",
                "keys new --out -",
                "keys new --out=",
                "keys new --show-secret --words 13",
                "keys derive --role address",
                "keys derive --chain devnet --role address",
                "keys derive --chain testnet --role master",
                "keys derive --chain testnet --role address --index -1",
                "keys derive --chain testnet --role address --index 2147483648",
                "keys derive --chain testnet --role registration --account 1",
                "keys derive --chain testnet --role address --mnemonic-file missing.txt"
            })
    void wrongUsagePrintsNoResult(String line) {
        assertThat(run(GIVEN, List.of(line.split(" ", -1))).exits(2).out()).isEmpty();
    }

    @Test
    void missingWordsAreAskedFor() {
        assertThat(run(Map.of(), DERIVE).exits(2).err()).contains("--mnemonic-file", "EVO4J_MNEMONIC");
    }

    @Test
    void aPassphraseThatMayBeDamagedIsPointedOut() {
        Run withReturn = run(Map.of("EVO4J_MNEMONIC", PHRASE, "EVO4J_PASSPHRASE", "hunter2\r"), DERIVE);
        assertThat(withReturn.exits(0).err()).contains("line break").doesNotContain("hunter2");

        Path file = folder.resolve("words.txt");
        Run damaged = run(Map.of("EVO4J_PASSPHRASE", "caf\uFFFD"), "keys", "new", "--chain", "mainnet", "--out", file);
        assertThat(damaged.exits(2).err()).contains("locale");
        assertThat(file).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "hunter2"})
    void newWordsGoToAPrivateFileAndOwnThePrintedAddress(String passphrase) throws IOException {
        Map<String, String> environment = Map.of("EVO4J_PASSPHRASE", passphrase);
        Path file = folder.resolve("words.txt");
        Run made = run(environment, "keys", "new", "--out", file, "--chain", "testnet")
                .exits(0);

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(Files.readString(file)).matches("([a-z]+ ){11}[a-z]+\n");
        assertThat(made.result().propertyNames()).containsExactly("wordCount", "path", "platformAddress", "file");
        assertThat(made.err()).doesNotContain(Files.readString(file).strip(), "mode 600");
        assertThat(made.err().contains("EVO4J_PASSPHRASE")).isEqualTo(!passphrase.isEmpty());
        assertThat(made.column("platformAddress"))
                .isEqualTo(run(environment, DERIVE, "--mnemonic-file", file).column("platformAddress"));
    }

    @Test
    void newWordsArePrintedOnRequestAndDifferEachTime() {
        JsonNode first = run(Map.of(), "keys", "new", "--show-secret", "--words", 24)
                .exits(0)
                .result();
        JsonNode second = run(Map.of(), "keys", "new", "--show-secret", "--words", 24)
                .exits(0)
                .result();

        assertThat(first.propertyNames()).containsExactly("wordCount", "mnemonic");
        assertThat(Mnemonic.parse(first.get("mnemonic").asString()).wordCount()).isEqualTo(24);
        assertThat(first).isNotEqualTo(second);
    }

    @Test
    void noFileIsReplacedAndNoAddressIsPrintedForWordsThatWereNotStored() throws IOException {
        Path file = Files.writeString(folder.resolve("words.txt"), PHRASE);
        Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("target"));
        List<String> command = List.of("keys", "new", "--chain", "mainnet", "--show-secret", "--out");

        for (Path taken : List.of(file, link, folder)) {
            Run run = run(Map.of(), command, taken).exits(1);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).contains("already exists");
        }
        assertThat(run(Map.of(), command, folder.resolve("missing/words.txt"))
                        .exits(2)
                        .out())
                .isEmpty();
        assertThat(file).usingCharset(UTF_8).hasContent(PHRASE);
        assertThat(folder.resolve("target")).doesNotExist();
    }
}
