package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutboxCommandsTest {
    private Workbench bench;
    private List<Object> outbox;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        bench = new Workbench(folder, Devnet.builder());
        outbox = List.of("--outbox", folder.resolve("outbox.db"));
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private static String notes(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "{\"key\":\"k%1$d\",\"data\":{\"message\":\"m%1$d\"}}\n".formatted(i))
                .collect(Collectors.joining());
    }

    private Run send(String input, Object... more) {
        return Run.of(input, "send", bench.at(), bench.sign(), outbox, List.of(more));
    }

    private Run outbox(Object... args) {
        return Run.of("", "outbox", List.of(args), bench.network(), outbox);
    }

    @Test
    void aKilledRunIsFinishedByTheNextWithTheSameResults() throws Exception {
        bench.devnet.fault(Fault.LOSE_REPLY, 0.1);
        Path input = Files.writeString(bench.folder.resolve("notes.jsonl"), notes(300));
        Process process = Run.inAnotherProcess("send", bench.at(), bench.sign(), outbox, input);
        String first;
        try (BufferedReader results = process.inputReader(UTF_8)) {
            first = results.readLine();
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertThat(bench.notes()).hasSizeBetween(1, 299);

        Run run = send("", input).exits(0);
        assertThat(run.out()).startsWith(first);
        assertThat(run.column("key"))
                .isEqualTo(IntStream.range(0, 300).mapToObj(i -> "k" + i).toList());
        assertThat(run.column("documentId"))
                .containsExactlyInAnyOrderElementsOf(
                        bench.notes().stream().map(note -> note.id().toString()).toList());
        assertThat(send("", input).exits(0).out()).isEqualTo(run.out());
        assertThat(bench.devnet.chain().executedCount()).isEqualTo(300);
    }

    @Test
    void badLinesAreReportedInTheirPlace() {
        Run run = send(notes(2) + """
                {"key":"k0","data":{"message":"different"}}
                {"key":"k1","data":{"message":"m1"}}
                {"key":"empty","data":{}}
                {"data":{"message":"no key"}}
                {"key":"typo","operation":"delete","data":{"message":"x"}}
                {"key":"","data":{"message":"x"}}
                {"key":"last","data":{"message":"x"}}
                """).exits(1);
        assertThat(run.column("line")).containsExactly("", "", "3", "", "5", "6", "7", "8", "");
        assertThat(run.column("error").get(2)).contains("different write");
        assertThat(run.results().get(3)).isEqualTo(run.results().get(1));
        assertThat(bench.notes()).hasSize(3);
    }

    @Test
    void laterLinesActOnEarlierDocuments() {
        String id = send(notes(1)).exits(0).column("documentId").get(0);
        Run run = send("""
                {"key":"new","data":{"message":"first"}}
                {"key":"edit","op":"replace","of":"new","data":{"message":"second"}}
                {"key":"gone","op":"delete","id":"%1$s"}
                {"key":"late","op":"replace","id":"%1$s","data":{"message":"x"}}
                """.formatted(id));
        assertThat(run.exits(1).column("outcome")).containsExactly("committed", "committed", "committed", "failed");
        assertThat(bench.notes()).extracting(Document::properties).containsExactly(Map.of("message", "second"));
    }

    @Test
    void pendingWritesCanBeListedAbandonedAndResumed() {
        bench.devnet.pauseBlocks();
        assertThat(send(notes(30), "--timeout", "200ms").exits(3).column("outcome"))
                .hasSize(30)
                .containsOnly("pending");
        assertThat(outbox("list", "--state", "queued").exits(0).column("key")).contains("k29");
        assertThat(outbox("abandon", "k29").exits(0).column("state")).containsExactly("abandoned");
        assertThat(outbox("retry", "k0", "unknown").exits(1).column("error"))
                .hasSize(2)
                .doesNotContain("");

        bench.devnet.resumeBlocks();
        Run.of("", "outbox", "resume", bench.network(), outbox, bench.sign()).exits(0);
        assertThat(outbox("list", "--state", "committed").results()).hasSize(29);
        assertThat(bench.notes()).hasSize(29);
    }

    @Test
    void aWriteRefusedForWantOfCreditsIsRetriedAfterATopUp() {
        bench.devnet.setBalance(bench.devnet.identity(0).id(), 1);
        assertThat(send(notes(1)).exits(1).column("code")).containsExactly("40210");
        bench.devnet.setBalance(bench.devnet.identity(0).id(), Devnet.STARTING_BALANCE);
        Run run = Run.of("", "outbox", "retry", "k0", bench.network(), outbox, bench.sign());
        assertThat(run.exits(0).column("outcome")).containsExactly("committed");
        assertThat(bench.notes()).hasSize(1);
    }

    @Test
    void theWrongKeyStoresNothing() throws IOException {
        Files.writeString(
                bench.folder.resolve("key.wif"), bench.devnet.identity(1).privateKeyWif());
        assertThat(send(notes(1)).exits(1).err()).contains("none of the keys");
        assertThat(outbox("list").exits(2).err()).contains("no outbox");
    }

    @Test
    void onlyAScreenGetsAProgressBar() throws IOException {
        Path input = Files.writeString(bench.folder.resolve("notes.jsonl"), notes(3));
        Run watched =
                Run.of(Map.of(), Screens.Sink.SCREEN, new byte[0], "send", bench.at(), bench.sign(), outbox, input);
        assertThat(watched.exits(0).err()).contains("3/3");
        assertThat(send("", input)).isEqualTo(new Run(0, watched.out(), ""));
    }

    @Test
    void aPasswordIsNeverPrinted() throws IOException {
        int closed;
        try (java.net.ServerSocket socket = new java.net.ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closed = socket.getLocalPort();
        }
        for (String url : List.of(
                "jdbc:postgresql://127.0.0.1:%d/db?user=u&password=hunter2",
                "jdbc:postgresql://127.0.0.1:%d/a/b?password=hunter2", "postgres://u:hunter2@127.0.0.1:%d/db")) {
            for (String option : List.of("--outbox=", "--outbx=")) {
                Run run = Run.of("", "outbox", "list", bench.network(), option + url.formatted(closed));
                assertThat(run.exit()).isIn(1, 2);
                assertThat(run.out() + run.err()).isNotEmpty().doesNotContain("hunter2");
            }
        }
    }
}
