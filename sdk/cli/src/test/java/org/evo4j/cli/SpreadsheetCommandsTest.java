package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.evo4j.Identifier;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.Devnet;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class SpreadsheetCommandsTest {
    @TempDir
    Path folder;

    private Workbench bench;

    @BeforeEach
    void start() throws IOException {
        bench = new Workbench(folder, Devnet.builder());
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private Run send(String input) {
        return Run.of(input, "send", bench.at(), bench.sign(), bench.outbox());
    }

    private Run outbox(Object... args) {
        return Run.of("", "outbox", List.of(args), bench.outbox());
    }

    private Run resume(Object... args) {
        return Run.of("", "outbox", "resume", List.of(args), bench.outbox(), bench.sign());
    }

    @Test
    void everyFormOfAFileStandsForTheSameWrites() {
        Run first = send("Key;Op;Of;Message\r\n1;;;hello\r\n2;Replace;1;bye\r\n3;;;1,2E+11\r\n")
                .exits(1);
        Run second =
                send("[{\"key\":1,\"data\":{\"message\":\"hello\"}},\n{\"key\":2,\"op\":\"replace\",\"of\":1,\"data\":{\"message\":\"bye\"}}]")
                        .exits(0);

        assertThat(first.err()).endsWith("3 lines: 2 committed, 1 unusable\n");
        assertThat(first.column("hash")).startsWith(second.column("hash").toArray(String[]::new));
        assertThat(bench.notes()).hasSize(1);
        assertThat(send("[{\"key\":3},{\"key\":4}]").exits(1).column("error"))
                .last()
                .asString()
                .startsWith("item 2: ");
        assertThat(send("\n").exits(0).err()).contains("the input is empty");
        resume().exits(0);
    }

    @Test
    void aSheetIsPaidOnceAndItsAmountsAreNeverGuessed() throws IOException {
        Identifier payee = bench.devnet.identity(1).id();
        Path key = Files.writeString(
                folder.resolve("transfer.wif"),
                Corpus.parse(bench.devnet.toJson())
                        .at("/identities/0/transferKeyWif")
                        .asString());
        List<Object> pay =
                List.of("pay", "--identity", bench.devnet.identity(0).id(), "--key-file", key, "--sole-writer");
        String sheet =
                "Key\tTo\tAmount\n1\t" + payee + "\t0.001 DASH\n2\t" + payee + "\t150,000\n3\t" + payee + "\t0.5\n";
        long before = bench.devnet.chain().balance(payee);

        assertThat(Run.of(sheet, pay, bench.network(), bench.outbox(), "--dry-run")
                        .exits(1)
                        .column("total"))
                .endsWith("100000000");
        Run.of(sheet, pay, bench.network(), bench.outbox()).exits(1);
        Run again = Run.of(sheet, pay, bench.outbox()).exits(1);

        assertThat(again.column("error"))
                .map(error -> error.replaceFirst(":.*", ""))
                .containsExactly("", "row 3, column C (Amount)", "row 4, column C (Amount)");
        assertThat(bench.devnet.chain().balance(payee)).isEqualTo(before + 100_000_000);
    }

    @Test
    void exportedTextStaysText() throws IOException {
        List<String> texts =
                List.of("=1+1", " @SUM(A1)", "a;-2+3", "a\n\"+1", "\u001b[2Jred", "plain, \"quoted\"\nline");
        send(texts.stream()
                        .map(text -> Json.write(Map.of("key", text, "data", Map.of("message", text))))
                        .collect(Collectors.joining("\n")))
                .exits(0);
        String[] safe = {"'=1+1", "' @SUM(A1)", "a;'-2+3", "a\n'\"+1", "\\u001b[2Jred", "plain, \"quoted\"\nline"};

        assertThat(column(Run.of("", "query", bench.at(), "--format", "csv"), "message"))
                .containsExactlyInAnyOrder(safe);
        assertThat(column(outbox("list", "--format", "csv"), "key")).containsExactly(safe);
        for (Run table :
                List.of(Run.of("", "query", bench.at(), "--format", "table"), outbox("list", "--format", "table"))) {
            assertThat(table.exits(0).out())
                    .hasLineCount(7)
                    .contains("\\u001b[2Jred")
                    .doesNotContain("\u001b");
        }
    }

    private static List<String> column(Run run, String title) throws IOException {
        try (CSVParser parser = CSVParser.parse(
                run.exits(0).out(), CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.stream().map(row -> row.get(title)).toList();
        }
    }

    @Test
    void statsShowEachLane() throws Exception {
        send("key,message\na,x\nb,y").exits(0);

        JsonNode lane = outbox("stats").exits(0).result();

        assertThat(lane.get("committedLastMinute").asLong()).isEqualTo(2);
        assertThat(lane.get("queued").asLong()).isZero();
        assertThat(lane.get("balance").asLong())
                .isEqualTo(bench.devnet.chain().balance(bench.devnet.identity(0).id()));
        Process watch = Run.inAnotherProcess("outbox", "stats", "--watch", "--format", "csv", bench.outbox());
        try (BufferedReader out = watch.inputReader(UTF_8)) {
            assertThat(out.lines().limit(3).toList())
                    .hasSize(3)
                    .last()
                    .asString()
                    .contains(",0,0,0,2,");
        } finally {
            watch.destroyForcibly().waitFor();
        }
    }

    @Test
    void anInputThatBreaksOffIsUnfinishedUntilItIsGivenAgainOrForgotten() throws IOException {
        String broken = "key,message\na,x\nb,\"y\nc,z\n";
        assertThat(send(broken).exits(1).err()).contains("the rest not read");
        Run.of(
                        "",
                        "send",
                        bench.at(),
                        bench.sign(),
                        bench.outbox(),
                        Files.writeString(folder.resolve("other.csv"), "key,message\na,x\n"))
                .exits(0);

        assertThat(resume().exits(3).result().at("/unfinishedInputs/0/key").asString())
                .isEqualTo("a");

        send(broken.replace("\"", "")).exits(0);
        resume().exits(0);
        send(broken).exits(1);
        resume().exits(3);
        resume("--forget-inputs").exits(0);
    }

    @Test
    void aRepeatThatIsStoppedCountsWhatTheFirstRunStored() throws IOException {
        Path file = Files.writeString(folder.resolve("notes.csv"), "key,message\na,x\nb,y\nc,z\n");
        Object[] command = {"send", bench.at(), bench.sign(), bench.outbox(), file};
        Run.of("", command).exits(0);
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        ByteArrayOutputStream err = new ByteArrayOutputStream();

        Main.run(
                new Terminal(InputStream.nullInputStream(), closed, err, Map.of(), any -> Screens.Sink.PIPE),
                Run.words(command));

        assertThat(err.toString(UTF_8)).contains("stopped before the end", "3 lines: 3 committed\n");
        resume().exits(0);
    }

    @Test
    void anInterruptedSendCountsWhatItHasNotStored() throws Exception {
        Path file = Files.writeString(
                folder.resolve("notes.csv"),
                IntStream.range(0, 3_000)
                        .mapToObj(i -> "k" + i + ",m\n")
                        .collect(Collectors.joining("", "key,message\n", "")));
        Path err = folder.resolve("err");
        Process send = Run.process("send", bench.at(), bench.sign(), bench.outbox(), file)
                .redirectError(err.toFile())
                .start();
        try (BufferedReader out = send.inputReader(UTF_8)) {
            assertThat(out.readLine()).contains("committed");
            send.toHandle().destroy();
            out.transferTo(java.io.Writer.nullWriter());
            assertThat(send.waitFor()).isNotZero();
        } finally {
            send.destroyForcibly();
        }
        int stored = outbox("list").results().size();

        assertThat(Files.readString(err))
                .contains("run the same command", "3000 lines: ", (3_000 - stored) + " not stored")
                .doesNotContain("Exception");

        outbox("abandon", "--state", "queued");
        Run resumed = resume().exits(3);

        assertThat(resumed.result().get("queued").asLong()
                        + resumed.result().get("inFlight").asLong())
                .isZero();
        assertThat(resumed.err()).contains("notes.csv may not be stored to its end");
    }
}
