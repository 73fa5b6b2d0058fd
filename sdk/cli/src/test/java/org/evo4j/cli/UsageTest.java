package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.TestKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
    private static final String TRANSITION =
            Corpus.vectors("transitions").get(0).get("hex").asString();
    private static final String ID = "GWRSAVFMjXx8HpQFaNJMqBV7MBgMK4br5UESsB4S31Ec";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "decoed",
                "decode",
                "decode block",
                "decode document",
                "decode error --type x",
                "wait",
                "verify missing.jsonl",
                "wait --network missing.json",
                "wait --network x --timeout 5",
                "devnet --nodes 0",
                "devnet --protocol 9",
                "devnet --fault drop",
                "devnet --fault drop=2",
                "devnet --fault flood=1",
                "decode document --type domain --contract " + ID,
                "query --network x --type t --contract not-an-id",
                "query --network x --type t --where [ --contract " + ID,
                "prepare create --network x --type t --contract " + ID + " --identity " + ID
            })
    void wrongUsageExitsWithTwoAndPrintsNoResult(String line) {
        Run run = Run.of("", line.isEmpty() ? List.of() : List.of(line.split(" ")))
                .exits(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("evo4j: ");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "devnet",
                "prepare",
                "broadcast",
                "wait",
                "send",
                "outbox",
                "query",
                "decode",
                "verify",
                "status",
                "token",
                "name"
            })
    void everyCommandHasAnExampleAndCompletion(String command) {
        assertThat(Run.of("", command, "--help").exits(0).out()).contains("Example", "evo4j " + command);
        assertThat(Run.of("", "completion").exits(0).out()).contains("_picocli_evo4j_" + command);
    }

    @Test
    void helpIsACommandAndHidesNoSlip() {
        assertThat(Run.of("", "help", "send").exits(0).out()).startsWith("Usage: evo4j send");
        assertThat(Run.of("", "help", "token", "mint").exits(0).out()).startsWith("Usage: evo4j token mint");
        assertThat(Run.of("", "help").exits(0).out()).contains("Commands:");
        for (String line : List.of("sned --help", "--help sned", "help sned")) {
            assertThat(Run.of("", List.of(line.split(" "))).exits(2).err()).containsPattern("Did you mean .*send");
        }
        assertThat(Run.of("", "contract", "publsh", "--help").exits(2).err()).containsPattern("Did you mean .*publish");
        assertThat(Run.of("", "outbox", "lsit", "--help").exits(2).err()).contains("Did you mean list?");
    }

    @Test
    void anIdGivenForBytesIsCalledAnId() {
        assertThat(Run.of("", "decode", "contract", ID).exits(1).out())
                .contains("is an id", "contract get")
                .doesNotContain("upgrade");
    }

    @Test
    void aBadLineIsReportedAndTheRestGoOn() {
        Run run = Run.of(
                TRANSITION + "\n\nnot bytes!\n" + TRANSITION.substring(0, 100) + "\n" + TRANSITION,
                "decode",
                "transition");
        assertThat(run.exits(1).column("line")).containsExactly("", "3", "4", "");
        assertThat(run.results().get(1).propertyNames()).containsExactly("line", "error");
        assertThat(run.err()).isEmpty();
        assertThat(Run.of("", "decode", "transition", "?", TRANSITION).exits(1).column("line"))
                .containsExactly("1", "");
    }

    @Test
    void aKeyTypedAsAnArgumentIsNotRepeated() {
        for (String key : List.of(TestKey.of(1).wif(), "5a".repeat(32))) {
            for (String option : List.of("--key-file", "--key")) {
                Run run = Run.of(
                        "",
                        "prepare",
                        "create",
                        "-",
                        "--network=x",
                        "--type=t",
                        "--contract",
                        ID,
                        "--identity",
                        ID,
                        option,
                        key);
                assertThat(run.exits(2).err()).contains("***").doesNotContain(key);
            }
        }
    }

    @Test
    void anArgumentThatTheLocaleDamagedIsRefused() {
        assertThat(Run.of("", "decode", "error", "caf\uFFFD").exits(2).err()).contains("locale");
    }
}
