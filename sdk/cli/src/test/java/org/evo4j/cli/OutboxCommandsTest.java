package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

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

    private Run signed(Object... args) {
        return Run.of("", "outbox", List.of(args), bench.network(), outbox, bench.sign());
    }

    private void setBalance(long credits) {
        bench.devnet.setBalance(bench.devnet.identity(0).id(), credits);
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
    void aRunWithoutCreditsEndsEarlyWithEveryLinePending() {
        setBalance(1);
        // More lines than the window holds.
        Run run = send(notes(2_100)).exits(3);

        assertThat(run.column("key")).hasSize(2_100).startsWith("k0").endsWith("k2099");
        assertThat(run.column("outcome")).containsOnly("pending");
        assertThat(run.column("pauseReason")).containsOnly("no-credits");
        assertThat(run.column("pauseDetail")).allMatch(detail -> detail.contains("top it up"));
        assertThat(run.err()).containsOnlyOnce("are paused (no-credits)").contains("is low", "give --timeout");
        assertThat(outbox("abandon", "--state", "queued")
                        .exits(0)
                        .result()
                        .get("changed")
                        .asInt())
                .isGreaterThan(2_000);
    }

    @Test
    @Timeout(60)
    void aRunThatOutlivesAPauseSaysSoAndWaitsForResultsAgain() throws Exception {
        send(notes(1)).exits(0);
        setBalance(1);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        PipedInputStream pipe = new PipedInputStream();
        CompletableFuture<Integer> exit;
        try (PrintStream input = new PrintStream(new PipedOutputStream(pipe), true, UTF_8)) {
            exit = CompletableFuture.supplyAsync(() -> Main.run(
                    new Terminal(pipe, out, err, Map.of(), any -> Screens.Sink.PIPE),
                    Run.words("send", bench.at(), bench.sign(), outbox, "--timeout", "3s")));
            input.println("{\"key\":\"during\",\"data\":{\"message\":\"a\"}}");
            while (out.size() == 0) {
                Thread.sleep(20);
            }
            setBalance(Devnet.STARTING_BALANCE);
            while (!err.toString(UTF_8).contains("resumed")
                    || outbox("list", "--state", "committed").results().size() < 2) {
                Thread.sleep(100);
            }
            input.println("{\"key\":\"after\",\"data\":{\"message\":\"b\"}}");
        }
        Run run = new Run(exit.get(), out.toString(UTF_8), err.toString(UTF_8)).exits(3);
        assertThat(run.column("outcome")).containsExactly("pending", "committed");
        assertThat(run.err()).containsSubsequence("are paused (no-credits)", "no result came in time", "resumed");
    }

    @Test
    @Timeout(60)
    void aStrictRunPausesOnAnUnknownProtocolAndAnotherGoesOn() {
        bench.devnet.upgradeTo(16);
        Run paused;
        do {
            paused = send(notes(1), "--strict-protocol", "--timeout", "500ms").exits(3);
        } while (!paused.result().has("pauseReason"));
        assertThat(paused.column("pauseReason")).containsExactly("upgrade-needed");

        JsonNode pause = outbox("pauses").exits(0).result();
        assertThat(pause.propertyNames()).containsExactly("identityId", "contractId", "reason", "detail", "since");
        assertThat(pause.get("reason").asString()).isEqualTo("upgrade-needed");
        assertThat(outbox("pauses", "--of-identity", bench.devnet.identity(1).id())
                        .exits(0)
                        .out())
                .isEmpty();
        assertThat(outbox("list").column("pauseReason")).containsExactly("upgrade-needed");
        Run strict = signed("resume", "--strict-protocol", "--timeout", "0s").exits(3);
        assertThat(strict.result().get("pauses")).containsExactly(pause);
        assertThat(strict.err()).contains("are paused (upgrade-needed)");

        assertThat(signed("resume").exits(0).err()).contains("runs protocol 16", "goes on");
        assertThat(outbox("pauses").out()).isEmpty();
        assertThat(bench.notes()).hasSize(1);
    }

    @Test
    void receiptsVerifyAlsoFromASecondRun() {
        setBalance(9_000_000_000L);
        Path receipts = bench.folder.resolve("receipts.jsonl");
        String input = notes(2) + """
                {"key":"edit","op":"replace","of":"k0","data":{"message":"second"}}
                {"key":"gone","op":"delete","of":"k0"}
                """;
        assertThat(send(input, "--receipts", bench.folder).exits(1).err()).contains("cannot write the receipts");
        assertThat(send(input, "--receipts", receipts).exits(0).err()).containsOnlyOnce("is low");
        send(input, "--receipts", receipts).exits(0);

        assertThat(Run.of("", "verify", receipts, bench.network()).exits(0).column("verified"))
                .hasSize(8)
                .containsOnly("true");
    }

    @Test
    void blockReceiptsShowThatAnEditRan() {
        Path receipts = bench.folder.resolve("receipts.jsonl");
        String input =
                notes(1) + "{\"key\":\"edit\",\"op\":\"replace\",\"of\":\"k0\",\"data\":{\"message\":\"second\"}}";

        assertThat(send(input, "--block-receipts", "--receipts", receipts)
                        .exits(0)
                        .column("fee"))
                .hasSize(2)
                .doesNotContain("");

        assertThat(Run.of("", "verify", receipts).exits(0).column("proves")).containsExactly("write-ran", "write-ran");
    }

    @Test
    void resultsAreReadFromAPositionAndNameTheirWrite() {
        send(notes(3)).exits(0);
        Run all = outbox("results").exits(0);
        assertThat(all.column("key")).containsExactlyInAnyOrder("k0", "k1", "k2");
        assertThat(all.column("identityId"))
                .containsOnly(bench.devnet.identity(0).id().toString());
        assertThat(all.column("contractId"))
                .containsOnly(bench.devnet.contract().id().toString());
        assertThat(all.column("operation")).containsOnly("documentCreate");
        assertThat(all.column("documentType")).containsOnly("note");

        assertThat(outbox("results", "--after", all.column("position").get(0))
                        .exits(0)
                        .results())
                .isEqualTo(all.results().subList(1, 3));
        assertThat(outbox("results", "--of-identity", bench.devnet.identity(1).id())
                        .exits(0)
                        .out())
                .isEmpty();
    }

    @Test
    void abandoningInBulkKeepsToOneIdentity() throws IOException {
        TestIdentity other = bench.devnet.identity(1);
        List<Object> asOther = List.of(
                "--identity",
                other.id(),
                "--key-file",
                Files.writeString(bench.folder.resolve("other.wif"), other.privateKeyWif()));
        // Nothing is signed, so the writes stay queued.
        bench.devnet.upgradeTo(16);
        List<String> stored = List.of("--strict-protocol", "--timeout", "0s");
        send(notes(3), stored.toArray()).exits(3);
        Run.of(notes(2).replace(":\"k", ":\"o"), "send", bench.at(), asOther, outbox, stored)
                .exits(3);

        assertThat(outbox("list", "--of-identity", other.id()).column("key")).containsExactly("o0", "o1");
        assertThat(signed("list").exits(0))
                .satisfies(
                        run -> assertThat(run.results()).hasSize(5),
                        run -> assertThat(run.err()).contains("--of-identity"));
        assertThat(signed("abandon", "--state", "queued", "--strict-protocol")
                        .exits(0)
                        .out())
                .isEqualTo("{\"changed\":3,\"skipped\":0,\"states\":{\"abandoned\":3}}\n");
        assertThat(outbox("list", "--state", "queued").column("key")).containsExactly("o0", "o1");
        assertThat(outbox("abandon", "--state", "queued", "--of-identity", other.id())
                        .exits(0)
                        .result()
                        .get("changed")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    @Timeout(60)
    void writesThatMayHaveRunTakeAPersonsWordOrAnExplicitRetry() throws IOException {
        bench.close();
        bench = new Workbench(bench.folder, Devnet.builder().protocol(14));
        parkUndecidable(3);
        assertThat(outbox("list", "--state", "parked").column("nodeReports"))
                .hasSize(3)
                .doesNotContain("");

        Run careful = outbox("retry", "--state", "parked").exits(1);
        assertThat(careful.out()).isEqualTo("{\"changed\":0,\"skipped\":3,\"states\":{\"parked\":3}}\n");
        assertThat(careful.err()).contains("--include-undecided");

        Run ran = outbox("record", "k0", "--ran").exits(0);
        assertThat(ran.column("state")).containsExactly("committed");
        assertThat(ran.column("message")).containsExactly("a person recorded that it ran");
        assertThat(outbox("record", "k1", "--did-not-run").exits(0).column("state"))
                .containsExactly("failed");
        assertThat(outbox("record", "k0", "--did-not-run").exits(1).out()).contains("only a parked write");

        assertThat(signed("retry", "--state", "parked,failed", "--include-undecided")
                        .exits(0)
                        .out())
                .isEqualTo("{\"changed\":2,\"skipped\":0,\"states\":{\"committed\":2}}\n");
        assertThat(bench.notes()).hasSize(2);
    }

    /** The creates run while no outbox looks, and someone else deletes their documents. */
    private void parkUndecidable(int count) {

        bench.devnet.pauseBlocks();
        while (bench.notes().size() < count) {
            send(notes(count), "--timeout", "300ms").exits(3);
            bench.devnet.produceBlock();
        }
        bench.devnet.resumeBlocks();
        bench.write("delete", Run.of("", "query", bench.at()).out()).exits(0);
        signed("resume").exits(3);
    }

    @Test
    void wrongUsageNamesTheWayForward() {
        send(notes(1)).exits(0);
        String id = bench.devnet.identity(1).id().toString();
        Map.of(
                        "retry",
                        "--state",
                        "retry --state committed",
                        "parked, rejected, failed",
                        "abandon --of-identity " + id,
                        "--state",
                        "abandon k0 --state queued",
                        "without keys",
                        "list --identity " + id,
                        "--of-identity",
                        "list --include-undecided",
                        "is for retry",
                        "record k0",
                        "--ran or --did-not-run",
                        "record --ran",
                        "name the keys",
                        "results --after -1",
                        "position",
                        "pauses k0",
                        "takes no keys")
                .forEach((line, advice) -> assertThat(
                                outbox((Object[]) line.split(" ")).exits(2).err())
                        .contains(advice));
        assertThat(signed("retry", "--state", "failed", "--of-identity", id)
                        .exits(2)
                        .err())
                .contains("leave one");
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
        assertThat(send("", input)).isEqualTo(new Run(0, watched.out(), "3 lines: 3 committed\n"));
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
