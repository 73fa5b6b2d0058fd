package org.evo4j.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.cli.Run;
import org.evo4j.cli.Workbench;
import org.evo4j.contract.DataContract;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class GetCommandTest {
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

    private Run get(Object id) {
        return Run.of("", "contract", "get", bench.network(), "--contract", id);
    }

    private JsonNode send(String command, Path file) {
        return Run.of("", "contract", command, bench.network(), bench.sign(), file)
                .exits(0)
                .result();
    }

    private Identifier publish(Path file) {
        return Identifier.parse(send("publish", file).get("contractId").asString());
    }

    private DataContract stored(Identifier id) {
        return bench.devnet.chain().contract(id).orElseThrow();
    }

    @Test
    void printsAFileThatLoadsAsTheStoredContract() throws IOException {
        Path source = Files.writeString(
                folder.resolve("source.json"),
                Corpus.contractWith("{\"type\":\"string\",\"description\":\"caf\u00e9 \\u202e\\n\"}"));
        Identifier id = publish(source);

        Run run = get(id).exits(0);

        assertThat(DataContract.fromJson(run.out())).isEqualTo(stored(id));
        assertThat(run.result().get("id").asString()).isEqualTo(id.toString());
        assertThat(run.result().get("ownerId").asString())
                .isEqualTo(bench.devnet.identity(0).id().toString());
        assertThat(run.err()).isEmpty();
    }

    @Test
    void theOtherCommandsTakeTheFileOfAContractFromAnotherSdk() throws IOException {
        Path hex = Files.writeString(
                folder.resolve("source.hex"),
                Corpus.vectors("contracts").get(0).get("hex").asString());
        Identifier id = publish(hex);
        String json = get(id).exits(0).out();
        Path file = Files.writeString(folder.resolve("fetched.json"), json);
        List<Object> target = List.of("--package", "shop", "--out", folder);

        assertThat(json).contains("\"$bytes\"");
        assertThat(DataContract.fromJson(json)).isEqualTo(stored(id));
        Run.of("", "contract", "check", file).exits(0);
        Run.of("", "contract", "plan", bench.network(), file).exits(0);
        Run.of("", "contract", "java", hex, target).exits(0);
        assertThat(Run.of("", "contract", "java", file, target).exits(0).column("status"))
                .containsOnly("unchanged");
        assertThat(send("update", file).get("outcome").asString()).isEqualTo("unchanged");
        assertThat(publish(file)).isNotEqualTo(id);

        Files.writeString(file, json.replaceFirst("\"maxLength\":\\d+", "$0,\"\\$comment\":\"edited\""));
        assertThat(send("update", file).get("outcome").asString()).isEqualTo("committed");
        assertThat(get(id).exits(0).out()).contains("\"version\":2", "\"edited\"");
    }

    @Test
    void aMissingContractIsAClearError() {
        Identifier id = DataContract.deriveId(DataContract.UNASSIGNED, 1);
        Run run = get(id).exits(1);

        assertThat(run.err()).contains("there is no contract " + id);
        assertThat(run.out()).isEmpty();
        assertThat(get("not-an-id").exits(2).err()).contains("--contract");
    }
}
