package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.Network;
import org.evo4j.cli.outbox.KnownNetwork;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfileTest {
    private static final String NOTE = "key,message\na,hello\n";

    @TempDir
    Path folder;

    private Workbench bench;
    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void start() throws IOException {
        bench = new Workbench(folder, Devnet.builder());
        profile("# daily\r\nnetwork = devnet.json\r\nIdentity="
                + bench.devnet.identity(0).id() + "\r\nkey-file = \"key.wif\"\r\noutbox = outbox.db\r\ncontract = "
                + bench.devnet.contract().id() + "\r\ntype = note");
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private void profile(String text) throws IOException {
        environment.put(
                "EVO4J_PROFILE",
                Files.writeString(folder.resolve("evo4j.conf"), text).toString());
    }

    private Run run(String input, Object... args) {
        return Run.of(environment, Screens.Sink.FILE, input.getBytes(UTF_8), args);
    }

    @Test
    void aDailyCommandNeedsNoOptions() {
        assertThat(run(NOTE, "send").exits(0).err()).contains("made the new outbox");
        assertThat(run(NOTE, "send").exits(0).err()).isEqualTo("1 line: 1 committed\n");
        assertThat(run("", "query").exits(0).out()).contains("hello");
        assertThat(run("", "outbox", "list", "--", "a").exits(0).column("key")).containsExactly("a");
        run("", "outbox", "resume").exits(0);
        run("", "contract", "get").exits(0);
        assertThat(folder.resolve("outbox.db")).exists();
    }

    @Test
    void anOptionOutranksAVariableWhichOutranksTheFile() {
        environment.put("EVO4J_TYPE", "other");
        assertThat(run("", "query").exits(1).err()).contains("other");
        run("", "query", "--type", "note").exits(0);
        assertThat(run("", "query", "--type").exits(2).err()).contains("Missing required parameter");

        environment.put("EVO4J_KEY", bench.devnet.identity(1).privateKeyWif());
        assertThat(run(NOTE, "send", "--type=note").exits(1).err()).contains("none of the keys");
        environment.remove("EVO4J_KEY");
        environment.put("EVO4J_MNEMONIC", "no words");
        assertThat(run(NOTE, "send", "--type=note").exits(1).err()).contains("EVO4J_MNEMONIC");
        run(NOTE, "send", "--type=note", "--key-file", folder.resolve("key.wif"))
                .exits(0);
    }

    @Test
    void aFaultyProfileIsNamedAndNeverQuoted() throws IOException {
        profile("type = note\nmnemonic = abandon ability able");
        assertThat(run("", "query").exits(2).err())
                .contains("evo4j.conf, line 2")
                .doesNotContain("ability");
        profile("type = note\ntype = other");
        assertThat(run("", "query").exits(2).err()).contains("set twice");
        profile("outbox = outbox.db  # never delete");
        assertThat(run("", "query").exits(2).err()).contains("a comment needs a line of its own");
        for (String value : List.of("\"a.db\" # \"x\"", "'a.db' old", "\"a.db", "\"")) {
            profile("outbox = " + value);
            assertThat(run("", "query").exits(2).err()).contains("a value in quotes must end with its line");
        }
        profile("contract = 12");
        assertThat(run("", "query").exits(2).err()).contains("evo4j.conf: contract is an id");
        profile("");
        assertThat(run("", "status").exits(2).err()).contains("EVO4J_NETWORK");
    }

    @Test
    void anOutboxKnowsItsNetworkButOverrulesNobody() throws IOException {
        run(NOTE, "send").exits(0);

        assertThat(Run.of("", "outbox", "list", bench.outbox()).exits(0).column("key"))
                .containsExactly("a");

        Path other = Files.writeString(
                folder.resolve("other.json"),
                bench.devnet.toJson().replace(bench.devnet.network().chainId(), "another-chain"));
        environment.put("EVO4J_NETWORK", other.toString());
        assertThat(run("", "outbox", "list").exits(1).err()).contains("belongs to network");

        Files.delete(folder.resolve("devnet.json"));
        assertThat(Run.of("", "outbox", "list", bench.outbox()).exits(2).err())
                .contains("devnet.json", "give --network");
    }

    @Test
    void anApplicationsOutboxIsRecognisedAsAPublicNetworks() {
        Path file = folder.resolve("shop.db");
        Network testnet = Network.testnet()
                .withAddresses(bench.devnet.network().addresses())
                .withQuorumService(bench.devnet.network().quorumService().orElseThrow());
        try (PlatformClient client = PlatformClient.connect(testnet)) {
            Outbox.builder(client).sqlite(file).workers(0).open().close();
        }

        assertThat(KnownNetwork.of(file.toString())).contains("testnet");
    }
}
