package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.client.PlatformClient;
import org.evo4j.codec.Base58;
import org.evo4j.outbox.store.Backstage;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.SqliteDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteDataSource;

class SqliteStoreTest extends StoreContract {
    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("odd name?#%/outbox.db");
    }

    @Override
    Database database() {
        return new SqliteDatabase(file());
    }

    @Override
    Connection connect() throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + file().toUri());
    }

    @Override
    String ddl() {
        return "sqlite.sql";
    }

    @Test
    void aMigrationRunsOnceAndWholeOrNotAtAll() throws SQLException {
        assertAMigrationRunsOnceAndWholeOrNotAtAll();
    }

    @Test
    void anUpgradeGivesTheTablesOfANewDatabase() throws IOException, SQLException {
        Files.createDirectories(file().getParent());
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(ReleasedFormatTest.dump("schema-1.sql"));
        }
        world.start().kill();

        assertAnUpgradeGivesTheTablesOfANewDatabase("""
                SELECT group_concat(part, ' ' ORDER BY part) FROM (
                  SELECT concat(t.name, c.name, c.type, c."notnull", c.dflt_value) AS part
                  FROM sqlite_master t, pragma_table_info(t.name) c
                  UNION SELECT sql FROM sqlite_master WHERE type = 'index')""");
    }

    @Test
    void aDataSourceOfAnotherDatabaseIsRefusedByName() {
        SQLiteDataSource other = new SQLiteDataSource();
        try (PlatformClient client = world.client().build()) {
            assertThatThrownBy(() -> Outbox.builder(client).jdbc(other).open())
                    .isInstanceOf(OutboxException.class)
                    .hasMessageContainingAll("data source of SQLite", "PostgreSQL, MySQL, MariaDB or H2");
        }
    }

    @Test
    void aKilledProcessIsReplacedWithoutWaitingForItsLease() {
        world.devnet.pauseBlocks();
        World.App killed = world.start(builder -> builder.author(world.author).lease(Duration.ofHours(1)));
        killed.outbox.submit("key", world.create("hello"));
        world.run(Duration.ofSeconds(1));
        killed.kill();
        world.devnet.resumeBlocks();

        Outbox next = world.start(builder -> builder.author(world.author).lease(Duration.ofHours(1))).outbox;
        world.run(Duration.ofSeconds(1));
        assertThat(next.status("key").orElseThrow().state()).isEqualTo(WriteState.COMMITTED);
    }

    @Test
    void aFullDiskIsNamedAndLosesNothingAcknowledged() throws SQLException {
        World.App process = world.start();
        Backstage.execute(process.database, "PRAGMA max_page_count = 30");
        List<String> acknowledged = new ArrayList<>();
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 1_000; i++) {
                        acknowledged.add(process.outbox
                                .submit("key-" + i, world.create("x".repeat(900)))
                                .key());
                    }
                })
                .isInstanceOf(OutboxException.class)
                .hasMessageContaining("disk is full");

        world.run(Duration.ofSeconds(5));
        assertThat(process.outbox.stats().lastFailure()).get().asString().contains("disk is full");
        assertThat(world.devnet.chain().broadcasts())
                .as("bytes that could not be stored are not sent")
                .isEmpty();

        Backstage.execute(process.database, "PRAGMA max_page_count = 100000");
        world.drain(process.outbox);
        assertThat(world.messages()).isNotEmpty().hasSameSizeAs(acknowledged);
    }

    @Test
    void anotherKindOfFileIsRefusedUntouched() throws IOException {
        Files.createDirectories(file().getParent());
        Files.writeString(file(), "a shopping list, not a database\n".repeat(20));
        assertThatThrownBy(() -> world.start())
                .isInstanceOf(OutboxException.class)
                .hasMessageContaining("name an outbox file");
        assertThat(file()).hasContent("a shopping list, not a database\n".repeat(20));
    }

    @Test
    void noPrivateKeyIsStored() throws IOException {
        World.App process = world.start();
        process.outbox.submit("key", world.create("a visible marker"));
        world.drain(process.outbox);
        process.outbox.close();

        String wif = world.devnet.identity(0).privateKeyWif();
        byte[] key = Arrays.copyOfRange(Base58.decode(wif), 1, 33);
        assertThat(Files.readString(file(), StandardCharsets.ISO_8859_1))
                .contains("a visible marker")
                .doesNotContain(wif, HexFormat.of().formatHex(key), new String(key, StandardCharsets.ISO_8859_1));
        try (Stream<Path> files = Files.list(file().getParent())) {
            assertThat(files).as("a clean close leaves one file").containsExactly(file());
        }
    }
}
