package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.contract.DocumentType;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Rpc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class WriteCommandsTest {
    private static final String HELLO = "{\"message\":\"hello\"}\n";
    private static final String UNIQUE_NOTES = """
            {"note": {"type": "object", "additionalProperties": false, "required": ["message"],
              "properties": {"message": {"type": "string", "maxLength": 60, "position": 0},
                             "tag": {"type": "string", "maxLength": 9, "position": 1}},
              "indices": [{"name": "byMessage", "properties": [{"message": "asc"}], "unique": true}]}}""";

    private Workbench bench;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        bench = new Workbench(folder, Devnet.builder().contract(UNIQUE_NOTES));
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private static String notes(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "{\"message\":\"m%03d\"}\n".formatted(i))
                .collect(Collectors.joining());
    }

    @Test
    void prepareSendsNothingAndTheRestCanBeRepeated() {
        Run prepared = bench.prepare("create", HELLO).exits(0);
        assertThat(prepared.result().propertyNames()).containsExactly("hash", "documentId", "nonce", "hex");
        assertThat(bench.devnet.chain().broadcasts()).isEmpty();

        for (String input : List.of(prepared.out(), prepared.column("hex").get(0))) {
            assertThat(Run.of(input, "broadcast", bench.network()).exits(0).column("hash"))
                    .isEqualTo(prepared.column("hash"));
            assertThat(Run.of(input, "wait", bench.network()).exits(0).column("outcome"))
                    .containsExactly("committed");
        }
        assertThat(Run.of("", "query", bench.at()).exits(0).column("$id")).isEqualTo(prepared.column("documentId"));
    }

    @Test
    void replaceFindsTheRevisionAndDeleteTakesWhatQueryPrints() {
        String id = bench.write("create", "{\"message\":\"a\",\"tag\":\"t\"}")
                .exits(0)
                .column("documentId")
                .get(0);
        String stale = Run.of("", "query", bench.at()).out();
        String next = "{\"$id\":\"" + id + "\",\"message\":\"b\\u001b[2J\"}\n";
        assertThat(bench.prepare("replace", next + next)
                        .exits(1)
                        .column("error")
                        .get(1))
                .contains("earlier line");
        bench.write("replace", next).exits(0);

        Run query = Run.of("", "query", bench.at());
        assertThat(query.out()).doesNotContain("\u001b", "tag");
        assertThat(query.column("$revision")).containsExactly("2");
        assertThat(bench.prepare("replace", stale).exits(1).out()).contains("is now at 2");
        bench.write("delete", query.out()).exits(0);
        assertThat(bench.notes()).isEmpty();
        assertThat(bench.prepare("replace", next).exits(1).out()).contains("there is no note document");
        assertThat(bench.prepare("delete", next).exits(0).err()).contains("still pays");
    }

    @Test
    void aRefusedLineCostsNoNonce() {
        Run run = bench.prepare("create", HELLO + "{\"message\":7}\n[]\n{\"message\":\"x\",\"y\":1}\n" + HELLO)
                .exits(1);
        assertThat(run.column("nonce")).containsExactly("1", "", "", "", "2");
        assertThat(run.column("line")).containsExactly("", "2", "3", "4", "");
    }

    @Test
    void theKeyMayComeFromTheEnvironment() {
        Map<String, String> environment =
                Map.of("EVO4J_KEY", bench.devnet.identity(1).privateKeyWif());
        Run run = Run.of(
                environment,
                Screens.Sink.FILE,
                notes(2).getBytes(UTF_8),
                "prepare",
                "create",
                bench.at(),
                "--identity",
                bench.devnet.identity(1),
                "--nonce",
                7);
        assertThat(run.exits(0).column("nonce")).containsExactly("7", "8");
    }

    @Test
    void linesBeyondTheWindowFailWithoutAskingAgainAndShareOneDeadline() {
        Run prepared = bench.prepare("create", notes(200)).exits(1);
        assertThat(prepared.column("error").subList(0, 23)).containsOnly("");
        assertThat(prepared.column("error").subList(23, 200)).allMatch(error -> error.contains("window is full"));
        assertThat(bench.devnet.chain().requests()).isLessThan(20);

        String signed = prepared.out().lines().limit(23).collect(Collectors.joining("\n"));
        assertThat(Run.of(signed, "wait", bench.network(), "--timeout", "300ms")
                        .exits(3)
                        .column("outcome"))
                .hasSize(23)
                .containsOnly("pending");
        assertThat(bench.devnet.chain().requests(Rpc.WAIT)).isLessThan(10);
        assertThat(bench.devnet.chain().broadcasts()).isEmpty();
        Run.of(signed, "wait", bench.network(), "--resend").exits(0);
        Run.of(signed, "wait", bench.network(), "--timeout", "0s").exits(0);
    }

    @Test
    void anyNumberOfLinesFlowThroughAPipeIntoBroadcast() throws IOException {
        PipedInputStream pipe = new PipedInputStream(1 << 16);
        PipedOutputStream into = new PipedOutputStream(pipe);
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        CompletableFuture<Integer> broadcast = CompletableFuture.supplyAsync(() -> Main.run(
                new Terminal(pipe, sent, System.err, Map.of(), any -> Screens.Sink.PIPE),
                Run.words("broadcast", bench.network())));
        try (into) {
            Terminal terminal = new Terminal(
                    new ByteArrayInputStream(notes(60).getBytes(UTF_8)),
                    into,
                    System.err,
                    Map.of(),
                    any -> Screens.Sink.PIPE);
            assertThat(Main.run(terminal, Run.words("prepare", "create", bench.at(), bench.sign())))
                    .isZero();
        }
        assertThat(broadcast.join()).isZero();
        Run.of(sent.toByteArray(), "wait", bench.network()).exits(0);
        assertThat(bench.notes()).hasSize(60);
    }

    @Test
    void waitReportsTheCodeOfAPaidFailure() {
        bench.write("create", HELLO).exits(0);
        Run run = bench.write("create", HELLO + notes(1)).exits(1);
        assertThat(run.column("code")).containsExactly("40105", "");
        assertThat(run.column("outcome").get(0)).isIn("failed", "rejected");
    }

    @Test
    void waitRepeatsARefusalThatBroadcastMet() {
        String signed = bench.prepare("create", HELLO).out();
        bench.devnet.setBalance(bench.devnet.identity(0).id(), 1);
        Run refused = Run.of(signed, "broadcast", bench.network()).exits(1);
        Run run = Run.of(refused.out(), "wait", bench.network()).exits(1);
        assertThat(run.column("outcome")).containsExactly("rejected");
        assertThat(run.column("code")).containsExactly("40210");
        assertThat(run.column("nonceSpent")).containsExactly("false");
        assertThat(run.column("message")).isEqualTo(refused.column("message"));

        bench.devnet.fault(Fault.UNREACHABLE, 1);
        assertThat(Run.of(refused.out(), "wait", bench.network(), "--timeout", "0s")
                        .exits(3)
                        .column("outcome"))
                .containsExactly("pending");
    }

    @Test
    void anOldRefusalDoesNotCountOnceTheNonceIsSpent(@TempDir Path folder) throws IOException {
        bench.close();
        bench = new Workbench(folder, Devnet.builder().protocol(13));
        String signed = bench.prepare("create", HELLO).out();
        bench.devnet.setBalance(bench.devnet.identity(0).id(), 1);
        String refused = Run.of(signed, "broadcast", bench.network()).exits(1).out();
        bench.devnet.setBalance(bench.devnet.identity(0).id(), Devnet.STARTING_BALANCE);
        Run.of(Run.of(refused, "retry", bench.network(), bench.sign()).out(), "wait", bench.network(), "--resend")
                .exits(0);

        Run run = Run.of(refused, "wait", bench.network(), "--timeout", "1s");

        assertThat(run.column("outcome").get(0)).as(run.out()).isIn("committed", "pending");
        assertThat(run.out()).doesNotContain("nonceSpent", "40210");
    }

    @Test
    void anUnknownProtocolGivesAWarningUnlessStrict() {
        bench.devnet.upgradeTo(16);
        assertThat(Run.of(HELLO, "prepare", "create", bench.at(), bench.sign(), "--strict-protocol")
                        .exits(1)
                        .out())
                .contains("protocol 16");
        assertThat(bench.prepare("create", HELLO).exits(0).err()).containsOnlyOnce("runs protocol 16");
        assertThat(bench.write("create", HELLO).exits(0).column("outcome")).containsExactly("committed");
    }

    @Test
    void aRejectedWriteIsRetriedWithItsEarlierVersions() {
        Run prepared = bench.prepare("create", HELLO);
        bench.devnet.setBalance(bench.devnet.identity(0).id(), 1);
        assertThat(Run.of(prepared.out(), "wait", bench.network(), "--resend").column("outcome"))
                .containsExactly("rejected");
        bench.devnet.setBalance(bench.devnet.identity(0).id(), Devnet.STARTING_BALANCE);

        Run retried =
                Run.of(prepared.out(), "retry", bench.network(), bench.sign()).exits(0);
        Run sent = Run.of(retried.out(), "broadcast", bench.network()).exits(0);

        assertThat(sent.result().at("/earlier/0").asString())
                .isEqualTo(prepared.column("hex").get(0));
        assertThat(Run.of(sent.out(), "wait", bench.network()).exits(0).column("hash"))
                .isEqualTo(retried.column("hash"));
        assertThat(bench.notes()).hasSize(1);
    }

    @Test
    void aReceiptVerifiesUntilItIsAltered() throws IOException {
        Path receipts = bench.folder.resolve("receipts.jsonl");
        Run.of(bench.prepare("create", HELLO).out(), "wait", bench.network(), "--resend", "--receipts", receipts)
                .exits(0);
        assertThat(Run.of("", "verify", receipts, bench.network()).exits(0).out())
                .contains("hello", "\"proves\":\"write-ran\"");

        String forged = Files.readString(receipts).replace("68656c6c6f", "68656c6c70");
        Run run = Run.of(forged, "verify").exits(1);
        assertThat(run.column("verified")).containsExactly("false");
        assertThat(run.column("reason")).doesNotContain("");
    }

    @Test
    void queryReadsAllPagesInOrder() {
        DocumentType type = bench.devnet.contract().documentType("note");
        bench.devnet.insert(IntStream.range(0, 250)
                .mapToObj(i -> type.newDocument(bench.devnet.identity(0).id(), Map.of("message", "m%03d".formatted(i))))
                .toList());
        assertThat(Run.of("", "query", bench.at()).exits(0).results()).hasSize(250);
        Run run = Run.of(
                "",
                "query",
                bench.at(),
                "--where",
                "[[\"message\",\"<\",\"m200\"]]",
                "--order-by",
                "[[\"message\",\"desc\"]]",
                "--limit",
                120);
        assertThat(run.exits(0).results().stream()
                        .map(each -> each.at("/data/message").asString()))
                .hasSize(120)
                .startsWith("m199")
                .endsWith("m080");
        assertThat(Run.of("", "query", bench.at(), "--where", "[[\"tag\",\"==\",\"x\"]]")
                        .exits(1)
                        .err())
                .contains("byMessage");
    }

    @Test
    void decodeFetchesAContractById() {
        bench.write("create", HELLO).exits(0);
        Run run = Run.of(Bytes.of(bench.notes().get(0).toBytes()).toBase64(), "decode", "document", bench.at());
        assertThat(run.exits(0).out()).isEqualTo(Run.of("", "query", bench.at()).out());
    }

    @Test
    void statusNamesTheNodeThatLies() {
        bench.devnet.node(1).fault(Fault.BAD_PROOF);
        JsonNode status = Run.of("", "status", bench.network()).exits(0).result();
        assertThat(status.get("height").asLong()).isEqualTo(bench.devnet.chain().height());
        assertThat(status.get("nodes")
                        .valueStream()
                        .filter(node -> !node.get("verified").asBoolean())
                        .map(node -> node.get("address").asString()))
                .containsExactly(bench.devnet.network().addresses().get(1).toString());

        bench.devnet.fault(Fault.UNREACHABLE, 1);
        assertThat(Run.of("", "status", bench.network()).exits(1).column("verified"))
                .containsExactly("false");
    }

    @Test
    void theDemoEndsWithTwoDocumentsAgainstOne() {
        Run run = Run.of("", "demo").exits(0);
        assertThat(run.column("documents")).containsExactly("2", "1");
        assertThat(run.column("fees")).containsExactly("2", "1");
    }
}
