package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.identity.Chain;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Mnemonic;
import org.evo4j.keys.Wallet;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestKey;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** {@code pay} and {@code identity}. */
class MoneyCommandsTest {
    private static final String WORDS = "abandon ".repeat(11) + "about";
    private final Wallet wallet = Wallet.of(Mnemonic.parse(WORDS), Chain.TESTNET);

    @TempDir
    Path folder;

    private Workbench bench;
    private Identifier payee;

    @BeforeEach
    void start() throws IOException {
        start(15);
    }

    private void start(int protocol) throws IOException {
        bench = new Workbench(folder, Devnet.builder().protocol(protocol).fault(Fault.LOSE_REPLY, 0.2));
        payee = bench.devnet.addIdentity(0).id();
        Files.writeString(folder.resolve("words.txt"), WORDS);
        Files.writeString(
                folder.resolve("transfer.wif"), bench.devnet.identity(0).transferKeyWif());
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private List<Object> words() {
        return List.of("--mnemonic-file", folder.resolve("words.txt"));
    }

    private Run pay(String lines, String key, Object... more) {
        return Run.of(
                lines,
                "pay",
                bench.network(),
                "--identity",
                bench.devnet.identity(0).id(),
                "--key-file",
                folder.resolve(key),
                bench.outbox(),
                List.of(more));
    }

    private Run identity(String command, Object... more) {
        return Run.of(
                "",
                "identity",
                command,
                bench.network(),
                words(),
                bench.outbox(),
                Stream.of(Run.words(more)).toList());
    }

    private static String line(String key, Object to, String amount) {
        return "{\"key\":\"%s\",\"to\":\"%s\",\"amount\":%s}%n".formatted(key, to, amount);
    }

    @Test
    void goodLinesArePaidOnceAndEachBadOneIsNamed() {
        String lines = line("a", payee, "150000000")
                + line("b", TestKey.of(1).address().toText(Chain.TESTNET), "\"0.25 DASH\"")
                + line("c", payee, "0.25")
                + line("d", payee, "5")
                + line("e", TestKey.of(1).address().toText(Chain.MAINNET), "150000000")
                + line("f", wallet.key(KeyRole.BIP44, 0, 0).coreAddress(), "150000000")
                + line("g", Identifier.of(new byte[32]), "150000000")
                + line("a", payee, "150000001");

        JsonNode sum =
                pay(lines, "transfer.wif", "--dry-run").exits(1).results().get(6);
        assertThat(List.of("count", "total", "fees").stream()
                        .map(member -> sum.get(member).asLong()))
                .containsExactly(2L, 25_150_000_000L, 6_600_000L);
        assertThat(folder.resolve("outbox.db")).doesNotExist();

        for (int run = 0; run < 2; run++) {
            Run paid = pay(lines, "transfer.wif", "--sole-writer").exits(1);
            assertThat(paid.column("outcome")).startsWith("committed", "committed");
            assertThat(paid.column("error").subList(2, 8))
                    .zipSatisfy(
                            List.of("whole credits", "at least 100000", "mainnet", "Core", "no identity", "'a'"),
                            (error, part) -> assertThat(error).contains(part));
        }
        assertThat(bench.devnet.chain().balance(payee)).isEqualTo(150_000_000);
        assertThat(bench.devnet.chain().balance(TestKey.of(1).address())).isEqualTo(25_000_000_000L);
        assertThat(pay(lines, "transfer.wif", "--dry-run")
                        .results()
                        .get(6)
                        .get("alreadyStored")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void fromProtocol15APaymentNeedsNoDeclarationAndItsReceiptSaysThatItRan() {
        Path receipts = folder.resolve("receipts.jsonl");

        JsonNode paid = pay(line("a", payee, "150000000"), "transfer.wif", "--receipts", receipts)
                .exits(0)
                .result();

        JsonNode verified = Run.of("", "verify", receipts).exits(0).result();
        assertThat(verified.get("proves").asString()).isEqualTo("write-ran");
        assertThat(verified.at("/inclusion/fee").asLong())
                .isPositive()
                .isEqualTo(paid.get("fee").asLong());
        assertThat(verified.at("/inclusion/height").asLong())
                .isEqualTo(bench.devnet.chain().executed().get(0).height());
    }

    @Test
    void aDryRunRefusesTheKeysThatARunWould() {
        pay(line("a", payee, "150000000"), "transfer.wif").exits(0);

        Run dry = pay(line("a", payee, "150000001") + line("", payee, "150000000"), "transfer.wif", "--dry-run");

        assertThat(dry.exits(1).column("error").subList(0, 2))
                .zipSatisfy(
                        List.of("'a'", "key"),
                        (error, part) -> assertThat(error).contains(part));
    }

    @Test
    void nothingIsStoredWithoutTheDeclarationOrATransferKey() throws IOException {
        stop();
        start(14);
        String line = line("a", payee, "150000000");

        assertThat(pay(line, "transfer.wif").exits(1).err()).contains("--sole-writer");
        assertThat(pay(line, "key.wif", "--sole-writer").exits(1).err()).contains("transfer key");
        assertThat(folder.resolve("outbox.db")).doesNotExist();
    }

    @Test
    void wordsLeadToAnIdentityThatWritesPaysAndChangesItsKeys() {
        assertThat(identity("create", "--credits", "1 DASH").exits(1).err())
                .contains(wallet.key(KeyRole.ADDRESS, 0, 0).platformAddress().toText(Chain.TESTNET));
        bench.devnet.setAddressBalance(wallet.key(KeyRole.ADDRESS, 0, 3).platformAddress(), 70_000_000_000L);
        bench.devnet.setAddressBalance(wallet.key(KeyRole.BIP44, 0, 0).platformAddress(), 60_000_000_000L);

        String id = identity("create", "--credits", "1 DASH")
                .exits(0)
                .result()
                .get("identityId")
                .asString();
        assertThat(identity("create", "--credits", "1 DASH").exits(0).column("identityId"))
                .containsExactly(id);
        assertThat(Run.of(
                                "",
                                "identity",
                                "create",
                                bench.network(),
                                words(),
                                "--outbox",
                                folder.resolve("new.db"),
                                "--credits",
                                300_000)
                        .exits(0)
                        .column("identityId"))
                .containsExactly(id);

        for (int run = 0; run < 2; run++) {
            identity("top-up", id, "--credits", "0.1 DASH", "--key", "more", "--sole-writer")
                    .exits(0);
        }
        assertThat(Run.of("", "identity", "get", bench.network(), id)
                        .result()
                        .get("balance")
                        .asLong())
                .isEqualTo(110_000_000_000L);
        assertThat(Run.of("", "identity", "list", bench.network(), words())
                        .exits(0)
                        .column("identityId"))
                .containsExactly(id, "", "");

        for (int run = 0; run < 2; run++) {
            identity("keys", id, "--add", "transfer", "--disable", 3, "--key", "rotate")
                    .exits(0);
        }
        assertThat(bench.devnet
                        .chain()
                        .identity(Identifier.parse(id))
                        .orElseThrow()
                        .publicKeys())
                .hasSize(6);

        identity("keys", id, "--disable", 1, "--key", "rotate").exits(1);

        List<Object> sign = List.of("--identity", id);
        Run.of("{\"key\":\"n\",\"data\":{\"message\":\"hi\"}}", "send", bench.at(), sign, words(), bench.outbox())
                .exits(0);
        Run.of(line("p", payee, "100000"), "pay", bench.network(), sign, words(), bench.outbox(), "--sole-writer")
                .exits(0);
        assertThat(identity(
                                "withdraw",
                                sign,
                                "--to",
                                wallet.key(KeyRole.BIP44, 0, 0).coreAddress(),
                                "--credits",
                                "0.1 DASH",
                                "--key",
                                "out")
                        .exits(0)
                        .column("withdrawalStatus"))
                .containsExactly("queued");
        assertThat(bench.devnet.chain().balance(payee)).isEqualTo(100_000);
    }
}
