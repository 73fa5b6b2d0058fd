package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.client.PlatformClient;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Chain;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.TestKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class DevnetCommandTest {
    @Test
    void saysWhatIsWrongWithAFund() {
        PlatformAddress address = TestKey.of(1).address();

        assertThat(Run.of("", "devnet", "--fund", address.toText(Chain.TESTNET) + "=1.5")
                        .exits(2)
                        .err())
                .contains("--fund", "DASH");
        assertThat(Run.of("", "devnet", "--fund", address.toText(Chain.MAINNET) + "=1")
                        .exits(2)
                        .err())
                .contains("--fund", "mainnet");
    }

    @Test
    void itsOneLineIsAllThatTheOtherCommandsNeed(@TempDir Path folder) throws Exception {
        Process process = Run.inAnotherProcess(
                "devnet",
                "--nodes",
                2,
                "--protocol",
                13,
                "--block-time",
                "20ms",
                "--fault",
                "lose-reply=0.5",
                "--fund",
                TestKey.of(1).address().toText(Chain.TESTNET) + "=7",
                "--fund",
                TestKey.of(2).address().toText(Chain.TESTNET) + "=8");
        try (BufferedReader output = process.inputReader(UTF_8)) {
            Path network = Files.writeString(folder.resolve("devnet.json"), output.readLine());
            JsonNode line = Corpus.parse(Files.readString(network));
            assertThat(line.get("addresses")).hasSize(2);
            assertThat(line.get("webAddresses")).hasSize(2);
            assertThat(Run.of("", "status", "--network", network).exits(0).column("protocol"))
                    .containsExactly("13");

            assertThat(line.at("/identities/1").propertyNames())
                    .containsExactly("id", "keyId", "masterKeyWif", "privateKeyWif", "transferKeyWif");
            try (PlatformClient client = PlatformClient.connect(NetworkFile.resolve(network.toString()))) {
                assertThat(client.addresses(List.of(
                                        TestKey.of(1).address(), TestKey.of(2).address()))
                                .values())
                        .extracting(AddressInfo::balance)
                        .containsExactly(7L, 8L);
            }

            Path key = Files.writeString(
                    folder.resolve("key"),
                    line.at("/identities/1/privateKeyWif").asString());
            Run prepared = Run.of(
                    "{\"message\":\"hello\"}",
                    "prepare",
                    "create",
                    "--network",
                    network,
                    "--contract",
                    line.get("contractId").asString(),
                    "--type",
                    "note",
                    "--identity",
                    line.at("/identities/1/id").asString(),
                    "--key-file",
                    key,
                    "--key-id",
                    line.at("/identities/1/keyId"));
            Run.of(prepared.exits(0).out(), "wait", "--resend", "--network", network)
                    .exits(0);
        } finally {
            process.destroyForcibly().waitFor();
        }
    }
}
