package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.evo4j.support.Checkout;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What each release's own command stored, through {@code src-it/released/store}, still opens and says the same. */
@ParameterizedClass
@ValueSource(strings = "0.1.0")
class ReleasedFilesTest {
    @Parameter
    String release;

    private Workbench bench;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        bench = new Workbench(folder, Devnet.builder().identities(3).protocol(15));
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    private Path stored(String name) {
        return Checkout.root().resolve("src-it/released").resolve(release).resolve(name);
    }

    private Path copyOf(String name) throws IOException {
        return Files.copy(stored(name), bench.folder.resolve(name));
    }

    /** A later release may add members, and must keep every one that was printed. */
    private void assertSaysTheSame(Run run, String name) throws IOException {
        List<JsonNode> then =
                Files.readAllLines(stored(name)).stream().map(Corpus::parse).toList();
        assertThat(then).isNotEmpty();
        assertThat(run.results())
                .zipSatisfy(then, (now, old) -> assertThat(now.properties()).containsAll(old.properties()));
    }

    @Test
    void signedBytesDecodeAlikeAndStillRun() throws IOException {
        assertSaysTheSame(Run.of(Files.readString(stored("signed.jsonl")), "decode", "transition"), "decoded.jsonl");

        assertThat(Run.of("", "wait", bench.network(), "--resend", stored("signed.jsonl"))
                        .exits(0)
                        .column("outcome"))
                .containsExactly("committed", "committed", "committed");
    }

    @Test
    void receiptsVerifyAlike() throws IOException {
        assertSaysTheSame(Run.of("", "verify", stored("receipts.jsonl")).exits(0), "verified.jsonl");
    }

    @Test
    void aPublishRecordStillPreventsASecondContract() throws IOException {
        Path contract = copyOf("memos.json");
        Run.of("", "wait", bench.network(), "--resend", copyOf("memos.json.published"))
                .exits(0);

        Run again = Run.of("", "contract", "publish", bench.network(), bench.sign(), contract);

        assertThat(again.exits(0).column("outcome")).containsExactly("unchanged");
        assertThat(bench.devnet.chain().executed()).hasSize(1);
    }

    @Test
    void anOutboxListsAlikeAndRemembersItsKeys() throws IOException, SQLException {
        Path outbox = copyOf("outbox.db");
        // A chain that is lower than the stored height would be taken for a devnet that has started over.
        for (int i = 0; i < 50; i++) {
            bench.devnet.produceBlock();
        }
        assertSaysTheSame(Run.of("", "outbox", "list", bench.network(), "--outbox", outbox), "listed.jsonl");

        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + outbox);
                Statement statement = connection.createStatement()) {
            // Or the keys' retention would run out as the file ages.
            statement.execute("UPDATE evo4j_writes SET finished_at = " + System.currentTimeMillis());
        }
        String line = "{\"key\":\"done\",\"data\":{\"message\":\"done\"}}";
        Run again = Run.of(line, "send", bench.at(), bench.sign(), "--outbox", outbox);

        assertThat(again.exits(0).column("outcome")).containsExactly("committed");
        assertThat(bench.devnet.chain().broadcasts()).isEmpty();
    }
}
