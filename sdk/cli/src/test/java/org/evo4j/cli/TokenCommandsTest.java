package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.testkit.Devnet;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** {@code token} and {@code pay --token}. */
class TokenCommandsTest {
    private static final String CONVENTIONS = """
            {"decimals": %s, "localizations": {"en": {"shouldCapitalize": false, "singularForm": "point", "pluralForm": "points"}}}""";

    @TempDir
    Path folder;

    private Workbench bench;
    private Devnet devnet;
    private TokenType token;
    private Identifier owner;
    private Identifier payee;

    @BeforeEach
    void start() throws IOException {
        bench = new Workbench(folder, Devnet.builder().nodes(1));
        devnet = bench.devnet;
        token = devnet.token();
        owner = devnet.identity(0).id();
        payee = devnet.identity(1).id();
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private Run read(String command, Object... more) {
        return Run.of("", "token", command, bench.network(), "--token", token.id(), List.of(more));
    }

    private Run write(String command, String key, Object... more) {
        return read(command, (Object[]) Run.words(bench.sign(), bench.outbox(), "--key", key, List.of(more)));
    }

    private Run pay(String lines, Object... more) {
        return Run.of(
                lines, "pay", bench.network(), bench.sign(), bench.outbox(), "--token", token.id(), List.of(more));
    }

    private static String line(String key, Object to, String amount) {
        return "{\"key\":\"" + key + "\",\"to\":\"" + to + "\",\"amount\":" + amount + "}\n";
    }

    private long balance(Identifier identity) {
        return devnet.chain().tokenBalance(identity, token.id());
    }

    private void publish(String groups, String settings) {
        token = new TokenType(
                devnet.publish(DataContract.fromJson("""
                {"ownerId": "%s", "documentSchemas": {}, "groups": {%s},
                 "tokens": {"0": {"baseSupply": 1000, "conventions": %s, %s}}}""".formatted(owner, groups, CONVENTIONS.formatted(0), settings))),
                0);
    }

    @Test
    void paysEachLineOnceThoughTheDecimalsChange() {
        write("configure", "two", "conventions", CONVENTIONS.formatted(2)).exits(0);
        devnet.giveName(payee, "shop-24");
        String lines = line("a", payee, "\"1.5 tokens\"") + line("b", "Shop-24.dash", "7,\"note\":\"wages\\u001b\"");

        write("burn", "burn", "--amount", "1 token").exits(0);
        JsonNode dry = pay(lines, "--dry-run").exits(0).result();
        assertThat(dry.get("total").asLong()).isEqualTo(157);
        assertThat(dry.get("balance").asLong()).isEqualTo(balance(owner));
        Run first = pay(lines + line("c", payee, "\"1.5\"") + line("d", "shop-24", "1") + line("e", "nobody.dash", "1"))
                .exits(1);
        assertThat(first.column("outcome")).containsExactly("committed", "committed", "", "", "");
        assertThat(first.column("error").toString())
                .contains("a fraction needs its unit", "a name such as alice.dash", "there is no name nobody.dash");
        assertThat(read("balance", payee).exits(0).out()).contains("\"balance\":157,\"formatted\":\"1.57 tokens\"");

        write("configure", "none", "conventions", CONVENTIONS.formatted(0)).exits(0);
        Run again = pay(lines).exits(0);
        assertThat(again.column("hash")).isEqualTo(first.column("hash").subList(0, 2));
        assertThat(again.err()).contains("key 'a' was stored as a payment of 150 units");
        assertThat(pay(line("a", payee, "\"2 tokens\"")).exits(1).out()).contains("'a'", "different");
        assertThat(write("burn", "burn", "--amount", "1 token").exits(0).err()).contains("100 units");
        assertThat(balance(payee)).isEqualTo(157);
        assertThat(devnet.chain().tokenSupply(token.id())).isEqualTo(999_999_999_900L);

        Run history = read("history", payee).exits(0);
        assertThat(history.column("change")).containsExactlyInAnyOrder("150", "7");
        assertThat(history.out()).contains("wages\\u001").doesNotContain("\u001b");
    }

    @Test
    void aShortBalanceHoldsPaymentsBackUntilAMint() {
        publish("", "\"manualMintingRules\": {\"authorizedToMakeChange\": \"contractOwner\"}");
        String lines = line("a", payee, "1500");

        Run held = pay(lines, "--timeout", "500ms").exits(3);
        assertThat(held.column("pauseReason")).containsExactly("no-tokens");
        assertThat(held.err()).contains("paused (no-tokens)");

        write("mint", "more", "--amount", "500 tokens", "--to", owner).exits(0);
        pay(lines).exits(0);
        assertThat(balance(payee)).isEqualTo(1500);
        assertThat(Run.of("", "outbox", "list", bench.network(), bench.outbox()).column("operation"))
                .containsExactly("tokenTransfer", "tokenMint");
    }

    @Test
    void aTokenWithoutHistoryNeedsConsentThatASoleWriterDoesNotGive() {
        publish("", "\"keepsHistory\": {\"keepsTransferHistory\": false}");
        String lines = line("a", payee, "5");

        assertThat(pay(lines, "--sole-writer").exits(1).err()).contains("--accept-undecidable");
        assertThat(balance(payee)).isZero();
        assertThat(pay(lines, "--accept-undecidable").exits(0).column("outcome"))
                .as("its block proves it")
                .containsExactly("committed");
        assertThat(balance(payee)).isEqualTo(5);
    }

    @Test
    void managesAToken() {
        write("mint", "m", "--amount", 40, "--to", payee, "--note", "gift").exits(0);
        write("configure", "most", "maxSupply", 2_000_000_000_000L).exits(0);
        assertThat(write("mint", "m", "--amount", "4 tokens", "--to", payee, "--note", "gift")
                        .exits(1)
                        .err())
                .contains("different");
        write("freeze", "f", payee).exits(0);
        assertThat(read("balance", payee).out()).contains("\"balance\":40", "\"frozen\":true");
        write("destroy", "d", payee).exits(0);
        write("unfreeze", "u", payee).exits(0);
        assertThat(write("set-price", "s", "--tier", "1=30", "--tier", "1=25")
                        .exits(2)
                        .err())
                .contains("two prices");
        assertThat(write("set-price", "s", "--tier", "30").exits(2).err()).contains("such as 10=25");
        write("set-price", "s", "--tier", "1=30", "--tier", "10=25").exits(0);
        write("buy", "y", "--amount", 10, "--max-credits", 250).exits(0);
        write("pause", "p").exits(0);

        JsonNode info = read("info").exits(0).result();
        assertThat(info.get("supply").asLong()).isEqualTo(1_000_000_000_010L);
        assertThat(info.get("paused").asBoolean()).isTrue();
        assertThat(info.at("/prices/1/price").asInt()).isEqualTo(25);
        write("resume", "r").exits(0);
        assertThat(read("info").column("paused")).containsExactly("false");
        assertThat(write("claim", "c", "perpetual").exits(1).out()).contains("40715");
        assertThat(write("configure", "x", "maxSuply", 5).exits(2).err()).contains("maxSupply");
        assertThat(read("history", payee).column("operation"))
                .containsExactly("tokenMint", "tokenFreeze", "tokenDestroyFrozenFunds", "tokenUnfreeze");
    }

    @Test
    void aGroupProposesAndApproves() throws IOException {
        publish(
                "\"0\": {\"members\": {\"" + owner + "\": 1, \"" + payee + "\": 1}, \"requiredPower\": 2}",
                "\"emergencyActionRules\": {\"authorizedToMakeChange\": {\"group\": 0}}");
        JsonNode proposal = write("pause", "p", "--group", 0).exits(0).result();
        String action = proposal.get("groupActionId").asString();
        assertThat(proposal.get("stage").asString()).isEqualTo("group-open");
        write("pause", "a", "--approve", action).exits(2);

        Path key = Files.writeString(
                folder.resolve("other.wif"), devnet.identity(1).privateKeyWif());
        Run approval = read("pause", (Object[]) Run.words(
                bench.outbox(),
                "--identity",
                payee,
                "--key-file",
                key,
                "--key",
                "a",
                "--group",
                0,
                "--approve",
                action));
        assertThat(approval.exits(0).column("stage")).containsExactly("complete");
        assertThat(read("signers", "--group", 0, action).column("hasRun")).containsExactly("true");
    }

    @Test
    void signedBytesGoThroughTheTwoPhases() {
        String hex;
        try (PlatformClient client = PlatformClient.connect(devnet.network())) {
            Author author = new Author(owner, devnet.identity(0).signer());
            hex = Bytes.of(client.prepare(TokenRequest.transfer(token, payee, 3), author)
                            .toBytes())
                    .toHex();
        }
        assertThat(Run.of(hex, "decode", "transition").column("operation")).containsExactly("tokenTransfer");

        Run versions = Run.of(hex, "retry", bench.network(), bench.sign()).exits(0);
        Run sent = Run.of(versions.out(), "broadcast", bench.network()).exits(0);
        Path receipts = folder.resolve("receipts.jsonl");
        Run.of(sent.out(), "wait", bench.network(), "--receipts", receipts).exits(0);
        assertThat(Run.of("", "verify", receipts).exits(0).column("proves")).containsExactly("write-ran");
        assertThat(balance(payee)).isEqualTo(3);
    }
}
