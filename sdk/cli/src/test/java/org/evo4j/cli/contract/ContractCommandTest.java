package org.evo4j.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.Run;
import org.evo4j.cli.Workbench;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractPlan;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ContractCommandTest {
    private static final String SCHEMAS = """
            {"post":{"type":"object","additionalProperties":false,"properties":{
              "text":{"type":"string","maxLength":50,"position":0},
              "about":{"type":"identifier","refersTo":{"type":"identity","mustExist":true},"position":1}}}}""";

    @TempDir
    Path folder;

    private Workbench bench;

    @AfterEach
    void stop() {
        if (bench != null) {
            bench.close();
        }
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path start() throws IOException {
        bench = new Workbench(folder, Devnet.builder());
        return file("blog.json", SCHEMAS);
    }

    private Run send(String command, Object... more) {
        return Run.of("", "contract", command, bench.network(), bench.sign(), List.of(more));
    }

    private long successes() {
        return bench.devnet.chain().executed().stream()
                .filter(ChainRecord.Executed::succeeded)
                .count();
    }

    @Test
    void checkListsEveryErrorAndExitsWith1() throws IOException {
        Path good = file("good.json", SCHEMAS);
        JsonNode bad = Run.of(
                        "",
                        "contract",
                        "check",
                        file("bad.json", SCHEMAS.replace("false", "true").replace(":1}", ":2}")))
                .exits(1)
                .result();

        assertThat(Run.of("", "contract", "check", good)
                        .exits(0)
                        .result()
                        .get("valid")
                        .asBoolean())
                .isTrue();
        assertThat(bad.get("errors").findValuesAsString("path"))
                .containsExactly("/documentSchemas/post/additionalProperties", "/documentSchemas/post/properties");
        assertThat(Run.of("", "contract", "check", "--protocol", 13, good)
                        .exits(1)
                        .err())
                .contains("refersTo: needs protocol 14");
        assertThat(Run.of("", "contract", "check", file("cut.json", "{\"post\":"))
                        .exits(1)
                        .err())
                .contains("invalid JSON");
    }

    @Test
    void checkPassesTheRealContractsOfTheCorpusAsJson() throws IOException {
        for (JsonNode row : Corpus.rows("contracts")) {
            if (row.get("name").asString().matches("(recorded|system|app)-.*")) {
                Path json = file(
                        "real.json",
                        Json.write(
                                DataContract.fromBytes(Corpus.hex(row, "hex")).toMap()));
                // Two apps still write the keyword mutable, which only protocol 11 takes.
                boolean old = Files.readString(json).contains("\"mutable\"");
                Run.of("", "contract", "check", "--protocol", row.get("protocol"), json)
                        .exits(old ? 1 : 0);
            }
        }
    }

    @Test
    void planShowsTheDiffTheCostAndTheTranslation() throws IOException {
        Path first = file("first.json", SCHEMAS);
        Path looser = file("looser.json", SCHEMAS.replace("50", "80"));

        assertThat(Run.of("", "contract", "plan", first).exits(0).out())
                .contains(
                        "+ /documentSchemas/post: properties text, about",
                        "mustExist: left out",
                        "12000000000 credits (0.12 DASH)");
        assertThat(Run.of("", "contract", "plan", "--current", first, looser)
                        .exits(0)
                        .out())
                .contains("~ /documentSchemas/post/properties/text/maxLength: 50 -> 80", "Compatible");
        JsonNode tighter = Run.of("", "contract", "plan", "--json", "--current", looser, first)
                .exits(1)
                .result();
        assertThat(tighter.get("compatible").asBoolean()).isFalse();
        assertThat(tighter.get("cost").asLong()).isEqualTo(12_000_000_000L);
    }

    @Test
    void refusesOptionsThatDoNotGoTogether() throws IOException {
        Path file = start();

        assertThat(Run.of("", "contract").exits(2).err()).contains("check, plan, publish, update");
        Run.of("", "contract", "check", "--protocol", 99, file).exits(2);
        Run.of("", "contract", "plan", "--contract", bench.devnet.contract().id(), file)
                .exits(2);
        Run.of("", "contract", "plan", bench.network(), "--protocol", 14, file).exits(2);
        assertThat(send("update", file).exits(2).err()).contains("--contract ID");
    }

    @Test
    void anUnknownProtocolIsWrittenForByTheNewestRulesUnlessStrict() throws IOException {
        Path file = start();
        bench.devnet.upgradeTo(16);
        assertThat(Run.of("", "contract", "plan", bench.network(), "--strict-protocol", file)
                        .exits(1)
                        .err())
                .contains("protocol 16");
        assertThat(send("publish", "--strict-protocol", file).exits(1).err()).contains("protocol 16");

        Run plan = Run.of("", "contract", "plan", bench.network(), file);
        Run publish = send("publish", file).exits(0);
        String id = publish.result().get("contractId").asString();
        file("blog.json", SCHEMAS.replace("50", "80"));
        send("update", "--strict-protocol", "--contract", id, file).exits(1);
        Run update = send("update", "--contract", id, file);

        assertThat(List.of(plan, publish, update))
                .allSatisfy(run -> assertThat(run.exits(0).err()).contains("runs protocol 16", "goes on"));
        assertThat(successes()).isEqualTo(2);
    }

    @Test
    void publishesAndUpdatesOnceHoweverOftenItIsRun() throws IOException {
        Path file = start();
        String id = send("publish", file).exits(0).result().get("contractId").asString();
        assertThat(send("publish", file).exits(0).out()).contains("unchanged", id);

        file("blog.json", SCHEMAS.replace("50", "80"));
        assertThat(send("publish", file).exits(1).err()).contains("contract update --contract " + id);
        assertThat(Run.of("", "contract", "plan", bench.network(), "--contract", id, file)
                        .exits(0)
                        .out())
                .contains("50 -> 80");
        assertThat(send("update", "--contract", id, file).exits(0).out()).contains("committed", "\"version\":2");
        assertThat(send("update", "--contract", id, file).exits(0).out()).contains("unchanged", "\"version\":2");
        assertThat(bench.devnet.chain().executed()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi", "{{ownerId}}"})
    void someoneElsesFileIsPublishedAndUpdatedAsTheSignersOwn(String other) throws IOException {
        Path file = start();
        String whole = "{\"id\":\"%1$s\",\"ownerId\":\"%1$s\",\"version\":3,\"documentSchemas\":%2$s}"
                .formatted(other, SCHEMAS);
        file("blog.json", whole);

        Run.of("", "contract", "check", file).exits(0);
        Run publish = send("publish", file).exits(0);
        String id = publish.result().get("contractId").asString();
        assertThat(publish.err()).contains("/id: ", "/ownerId: ");
        assertThat(send("publish", file).exits(0).out()).contains("unchanged", id);

        file("blog.json", whole.replace("50", "80"));
        assertThat(send("update", "--contract", id, file).exits(0).out()).contains("committed", "\"version\":2");
        assertThat(successes()).isEqualTo(2);
    }

    @Test
    void signsNothingThatIsInvalidOrTooDear() throws IOException {
        Path file = start();

        assertThat(send("publish", "--max-cost", 11_999_999_999L, file).exits(1).err())
                .contains("above --max-cost");
        assertThat(send("publish", file("bad.json", SCHEMAS.replace("50", "-1")))
                        .exits(1)
                        .err())
                .contains("/text/maxLength");
        assertThat(send("update", "--contract", bench.devnet.contract().id(), file)
                        .exits(1)
                        .err())
                .contains("/documentSchemas/note: cannot be removed");
        assertThat(bench.devnet.chain().broadcasts()).isEmpty();
    }

    @Test
    void aTimeoutIsResumedWithTheSameBytes() throws IOException {
        Path file = start();
        bench.devnet.pauseBlocks();
        JsonNode pending = send("publish", "--timeout", "500ms", file).exits(3).result();
        assertThat(send("publish", "--timeout", "500ms", file).exits(3).column("hash"))
                .containsExactly(pending.get("hash").asString());
        bench.devnet.resumeBlocks();
        String id = send("publish", file).exits(0).result().get("contractId").asString();
        assertThat(id).isEqualTo(pending.get("contractId").asString());

        file("blog.json", SCHEMAS.replace("50", "80"));
        bench.devnet.pauseBlocks();
        send("update", "--contract", id, "--timeout", "500ms", file).exits(3);
        bench.devnet.produceBlock();
        send("update", "--contract", id, file).exits(0);
        assertThat(bench.devnet.chain().executed()).hasSize(2);
    }

    @Test
    void aFileThatIsEditedAfterALostSendReusesItsNonce() throws IOException {
        Path file = start();
        bench.devnet.fault(Fault.DROP, 1);
        JsonNode lost = send("publish", "--timeout", "300ms", file).exits(3).result();
        bench.devnet.clearFaults();
        Path record = folder.resolve("blog.json.published");
        String firstLine = Files.readString(record);
        Files.writeString(record, "{\"hash\":\"cut off by a cra", StandardOpenOption.APPEND);

        file("blog.json", SCHEMAS.replace("50", "80"));
        assertThat(send("publish", file).exits(0).result().get("contractId")).isEqualTo(lost.get("contractId"));
        Run.of(firstLine, "wait", "--resend", bench.network()).exits(1);
        assertThat(Files.readAllLines(record)).hasSize(2);
        assertThat(successes()).isOne();
    }

    @Test
    void signsAfreshOnceTheEarlierBytesAreProvedDead() throws IOException {
        Path file = start();
        bench.devnet.fault(Fault.DROP, 1);
        JsonNode lost = send("publish", "--timeout", "300ms", file).exits(3).result();
        bench.devnet.clearFaults();
        TestIdentity owner = bench.devnet.identity(0);
        DataContract later =
                ContractPlan.forCreate(DataContract.fromJson(SCHEMAS), ProtocolVersion.LATEST).contract().toBuilder()
                        .ownerId(owner.id())
                        .build();
        // Two far nonces push the first one out of the window for good.
        for (long nonce : List.of(20L, 40L)) {
            SignedTransition other = owner.sign(new ContractCreate(
                    later.toBuilder()
                            .id(DataContract.deriveId(owner.id(), nonce))
                            .build(),
                    nonce,
                    0));
            Run.of(Bytes.of(other.toBytes()).toHex(), "wait", "--resend", bench.network())
                    .exits(0);
        }

        assertThat(send("publish", file).exits(0).result().get("contractId")).isNotEqualTo(lost.get("contractId"));
        assertThat(successes()).isEqualTo(3);
    }

    @Test
    void leavesAloneARecordThatIsForeignOrInUse() throws IOException {
        Path file = start();
        Path notes = file("notes.txt", "not a record");

        assertThat(send("publish", "--record", notes, file).exits(1).err()).contains("is not a record");
        assertThat(send("publish", "--record", file, file).exits(1).err()).contains("is not a record");
        assertThat(notes).hasContent("not a record");
        try (PublishRecord held = new PublishRecord(folder.resolve("blog.json.published"))) {
            held.lockAndRead("any", DataContract.UNASSIGNED);
            assertThat(send("publish", file).exits(1).err()).contains("another evo4j is publishing");
        }
        assertThat(bench.devnet.chain().broadcasts()).isEmpty();
    }
}
