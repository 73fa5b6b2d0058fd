package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;
import org.evo4j.support.DatabaseServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresStoreTest extends JdbcStoreContract {
    private static final AtomicInteger SCHEMAS = new AtomicInteger();
    private static DatabaseServer server;

    @BeforeAll
    static void startServer() throws IOException {
        server = DatabaseServer.postgres(false);
    }

    @AfterAll
    static void stopServer() throws IOException {
        if (server != null) {
            server.close();
        }
    }

    @BeforeEach
    void useAnEmptySchema() throws SQLException {
        String schema = "test" + SCHEMAS.incrementAndGet();
        url = server.url("postgres") + "&currentSchema=" + schema;
        execute("CREATE SCHEMA " + schema);
    }

    @Override
    String ddl() {
        return "postgresql.sql";
    }

    @Override
    String sessionSettings() {
        return "SELECT current_setting('lock_timeout') || current_setting('idle_in_transaction_session_timeout')";
    }

    @Override
    String withPassword(String password) {
        return url.replace("user=postgres", "user=nobody&password=" + password);
    }

    @Test
    void aMigrationRunsOnceAndWholeOrNotAtAll() throws SQLException {
        assertAMigrationRunsOnceAndWholeOrNotAtAll();
    }

    /** The dump is SQLite's, so what the two spell differently is changed as release 0.1.0 did. */
    @Test
    void aReleasedDatabaseOpensWholeAndResumes() throws IOException, SQLException {
        execute(ReleasedFormatTest.dump("schema-1.sql")
                .replace("INTEGER PRIMARY KEY AUTOINCREMENT", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY")
                .replace(" BLOB", " BYTEA")
                .replace("X'", "'\\x")
                .replace("\"evo4j_writes\" VALUES", "evo4j_writes OVERRIDING SYSTEM VALUE VALUES")
                .replaceAll(".*sqlite_sequence.*", ""));
        query("SELECT setval(pg_get_serial_sequence('evo4j_writes', 'seq'), MAX(seq)) FROM evo4j_writes");

        assertThatThrownBy(() -> world.start(builder -> builder.createTables(false)))
                .hasMessageContainingAll("schema version 1", "postgresql-upgrade-2.sql");
        ReleasedFormatTest.assertOpensWholeAndResumes(this::database);
        assertAnUpgradeGivesTheTablesOfANewDatabase("""
                SELECT string_agg(part, ' ' ORDER BY part) FROM (
                  SELECT concat(table_name, column_name, data_type, is_nullable, column_default) AS part
                  FROM information_schema.columns WHERE table_schema = current_schema()
                  UNION SELECT indexdef FROM pg_indexes WHERE schemaname = current_schema()) parts""");
    }

    @Test
    void itWorksBehindPgBouncerInTransactionMode(@TempDir Path folder) throws Exception {
        execute("CREATE DATABASE pooled");
        try (PgBouncer bouncer = PgBouncer.start(folder, server.port(), "pooled")) {
            url = bouncer.url();
            Outbox outbox = world.start().outbox;
            outbox.submitAll(world.creates("k", 200));
            try (Connection connection = connect()) {
                connection.setAutoCommit(false);
                for (int i = 0; i < 30; i++) {
                    outbox.submit(connection, "joined" + i, world.create("joined" + i));
                    // The driver's own commit is a named statement, which is the application's concern.
                    try (Statement statement = connection.createStatement()) {
                        statement.execute("COMMIT");
                    }
                }
            }

            world.drain(outbox);

            assertThat(outbox.list(WriteState.COMMITTED)).hasSize(230);
            assertThat(outbox.stats().lastFailure()).isEmpty();
        }
    }

    @Test
    void aLostConnectionIsNamedAndLosesNothingAcknowledged() throws SQLException {
        String cut =
                "SELECT COUNT(pg_terminate_backend(pid, 5000)) FROM pg_stat_activity WHERE application_name = 'evo4j'";
        World.App process = world.start();
        process.outbox.submit("before", world.create("before"));
        assertThat(query(cut)).isNotEqualTo("0");
        process.outbox.submit("after", world.create("after"));

        execute(
                "CREATE FUNCTION cut() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NEW; END'");
        execute("CREATE TRIGGER cut BEFORE INSERT ON evo4j_writes FOR EACH ROW EXECUTE FUNCTION cut()");
        assertThatThrownBy(() -> process.outbox.submit("during", world.create("during")))
                .isInstanceOf(OutboxException.class)
                .hasMessageContaining("connection is lost");
        execute("DROP TRIGGER cut ON evo4j_writes");

        world.drain(process.outbox);
        assertThat(world.messages()).containsExactlyInAnyOrder("before", "after");
    }
}
