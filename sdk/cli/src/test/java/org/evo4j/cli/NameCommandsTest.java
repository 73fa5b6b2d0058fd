package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.document.Document;
import org.evo4j.identity.Credits;
import org.evo4j.name.Name;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** {@code name}, and {@code pay} to a name. */
class NameCommandsTest {
    @TempDir
    Path folder;

    private Workbench bench;
    private Devnet devnet;

    @BeforeEach
    void start() throws IOException {
        bench = new Workbench(folder, Devnet.builder().nodes(1).identities(3));
        devnet = bench.devnet;
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private Identifier id(int number) {
        return devnet.identity(number).id();
    }

    private Run name(String command, Object... more) {
        return Run.of("", "name", command, bench.network(), List.of(more));
    }

    private Run register(Object... more) {
        return name("register", (Object[]) Run.words(bench.sign(), bench.outbox(), List.of(more)));
    }

    private Run pay(String key, String to, long credits, Object... more) throws IOException {
        Path wif = Files.writeString(
                folder.resolve("transfer.wif"), devnet.identity(0).transferKeyWif());
        return Run.of(
                "{\"key\":\"" + key + "\",\"to\":\"" + to + "\",\"amount\":" + credits + "}",
                "pay",
                bench.network(),
                "--identity",
                id(0),
                "--key-file",
                wif,
                bench.outbox(),
                "--sole-writer",
                List.of(more));
    }

    @Test
    void checksEveryLabelOfTheCorpus() {
        List<JsonNode> rows = Corpus.rows("names").stream()
                .filter(row -> row.get("name").asString().startsWith("label-"))
                .toList();
        List<JsonNode> results = Run.of(
                        "",
                        "name",
                        "check",
                        rows.stream().map(row -> row.get("label").asString()).toList())
                .exits(1)
                .results();

        assertThat(results).hasSameSizeAs(rows);
        for (int i = 0; i < rows.size(); i++) {
            JsonNode result = results.get(i);
            rows.get(i)
                    .get("expected")
                    .forEachEntry((member, value) ->
                            assertThat(result.get(member)).as("%s", result).isEqualTo(value));
        }
    }

    @Test
    void registersOnceAndThenFindsTheName() {
        assertThat(name("resolve", "shop-24").exits(0).result().has("identityId"))
                .isFalse();
        assertThat(name("available", "shop-24").column("status")).containsExactly("available");

        String hash = register("Shop-24").exits(0).result().get("hash").asString();
        assertThat(register("sh0p-24.dash").exits(0).column("hash")).containsExactly(hash);

        assertThat(name("resolve", "shop-24.dash").column("identityId")).containsExactly(id(0).toString());
        assertThat(name("search", "SHO").column("name")).containsExactly("Shop-24.dash");
        assertThat(name("list", id(0)).column("name")).containsExactly("Shop-24.dash");
        assertThat(name("available", "shop-24").column("status")).containsExactly("taken");
        assertThat(name("resolve", "a_b").exits(2).err()).contains("character 2 is '_'");
    }

    @Test
    void aContestedNameNeedsConsentAndSaysHowTheVoteStands() {
        Document rival = devnet.contendForName(id(1), "alice");
        long fund = name("available", "alice").result().get("contestFund").asLong();
        assertThat(register("alice", "--max-contest-fund", fund - 1).exits(1).err())
                .contains("--max-contest-fund " + fund);

        Run open = register("alice", "--max-contest-fund", Credits.format(fund)).exits(0);
        assertThat(open.column("stage")).containsExactly("vote-open");
        assertThat(open.err()).contains("not yours yet");

        devnet.awardContest(rival.type(), rival.id());
        assertThat(register("alice", "--max-contest-fund", fund).exits(1).column("stage"))
                .containsExactly("vote-lost");
    }

    @Test
    void aPaymentToANameStandsAfterTheNameIsGivenAwayOrDeleted() throws IOException {
        Document domain = devnet.giveName(id(1), "shop-24");
        devnet.giveName(id(2), "other-24");
        String hash =
                pay("a", "shop-24.dash", 200_000).exits(0).result().get("hash").asString();
        assertThat(pay("a", "other-24.dash", 200_000).exits(1).out()).contains("different");

        try (PlatformClient client = PlatformClient.connect(devnet.network())) {
            client.documentTransfer(domain, id(2), author(1)).orElseThrow();
            assertThat(client.names().resolve(Name.parse("shop-24"))).contains(id(2));
            Run sold = pay("a", "shop-24.dash", 200_000).exits(0);
            assertThat(sold.column("hash")).containsExactly(hash);
            assertThat(sold.err()).contains("200000 credits to " + id(1));
            assertThat(pay("a", "shop-24.dash", 300_000).exits(1).out()).contains("different");

            client.documentDelete(domain.type(), domain.id(), author(2)).orElseThrow();
            assertThat(pay("a", "shop-24.dash", 200_000).exits(0).column("hash"))
                    .containsExactly(hash);
            assertThat(pay("a", "shop-24.dash", 200_000, "--dry-run").exits(0).column("alreadyStored"))
                    .containsExactly("1");
            assertThat(pay("b", "shop-24.dash", 200_000).exits(1).out()).contains("there is no name shop-24.dash");
        }
        assertThat(Run.of("", "outbox", "list", bench.network(), bench.outbox()).column("key"))
                .containsExactly("a");
    }

    @Test
    void aQueuedPaymentGoesToWhomTheNamePointedWhenItWasStored() throws IOException {
        Document domain = devnet.giveName(id(1), "shop-24");
        devnet.setBalance(id(0), 1);
        pay("a", "shop-24.dash", 200_000, "--timeout", "0").exits(3);

        try (PlatformClient client = PlatformClient.connect(devnet.network())) {
            client.documentTransfer(domain, id(2), author(1)).orElseThrow();
            long before = client.balance(id(1)).orElseThrow();
            devnet.setBalance(id(0), Devnet.STARTING_BALANCE);
            pay("a", "shop-24.dash", 200_000).exits(0);
            assertThat(client.balance(id(1))).hasValue(before + 200_000);
            assertThat(client.balance(id(2))).hasValue(Devnet.STARTING_BALANCE);
        }
    }

    private Author author(int number) {
        return new Author(id(number), devnet.identity(number).signer());
    }
}
