package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.evo4j.client.PlatformClient;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.PostgresDatabase;
import org.evo4j.support.Checkout;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresStoreTest extends StoreContract {
    private static final AtomicInteger SCHEMAS = new AtomicInteger();
    private static EmbeddedPostgres server;

    private String url;

    @BeforeAll
    static void startServer() {
        try {
            server = EmbeddedPostgres.start();
        } catch (IOException | RuntimeException e) {
            Checkout.require(false, "a PostgreSQL server, which did not start: " + e);
        }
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
        url = "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres?user=postgres&currentSchema=" + schema;
        execute("CREATE SCHEMA " + schema);
    }

    @Override
    Database database() {
        return new PostgresDatabase(url);
    }

    @Override
    Connection connect() throws SQLException {
        return DriverManager.getConnection(url);
    }

    @Test
    void anOpenTransactionStallsNoOneAndItsWriteKeepsItsTurn() throws SQLException {
        Outbox outbox = world.start().outbox;
        outbox.submit("create", world.create("one"));
        try (Connection slow = connect()) {
            slow.setAutoCommit(false);
            outbox.submit(slow, "replace", Write.replace(world.target("create"), Map.of("message", "two")));
            world.drain(outbox);
            assertThat(world.messages()).containsExactly("one");
            slow.commit();
        }
        world.drain(outbox);
        assertThat(world.messages()).containsExactly("two");
    }

    @Test
    void overlappingSerializableTransactionsNeitherWaitNorFail() throws SQLException {
        Outbox outbox = world.start().outbox;
        List<Document> documents = world.devnet.insert(Collections.nCopies(2, world.note("v0")));
        try (Connection first = connect();
                Connection second = connect()) {
            List<Connection> both = List.of(first, second);
            for (Connection connection : both) {
                try (Statement statement = connection.createStatement()) {
                    statement.execute("SET lock_timeout = '2s'");
                }
                connection.setAutoCommit(false);
                connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            }
            for (int round = 0; round < 4; round++) {
                int who = round % 2;
                outbox.submit(both.get(who), "create-" + round, world.create("created"));
                outbox.submit(
                        both.get(who),
                        "edit-" + round,
                        Write.replace(Target.of(documents.get(who)), Map.of("message", "edit " + round)));
                outbox.submit(both.get(who), "delete-" + round, Write.delete(world.target("create-" + round)));
            }
            first.commit();
            second.commit();

            outbox.submit(first, "no such key", Write.delete(world.target("unknown")));
            world.drain(outbox);
            outbox.submit(first, "create-0", world.create("created"));
            assertThatThrownBy(() -> outbox.submit(first, "create-1", world.create("other")))
                    .isInstanceOf(KeyConflictException.class);
            first.commit();
        }

        world.drain(outbox);

        assertThat(world.messages()).containsExactlyInAnyOrder("edit 2", "edit 3");
        assertThat(outbox.list(WriteState.FAILED).map(WriteStatus::key)).containsExactly("no such key");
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

        ReleasedFormatTest.assertOpensWholeAndResumes(this::database);
    }

    @Test
    void itWorksBehindPgBouncerInTransactionMode(@TempDir Path folder) throws Exception {
        execute("CREATE DATABASE pooled");
        try (PgBouncer bouncer = PgBouncer.start(folder, server.getPort(), "pooled")) {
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

    @Test
    void aPasswordNeverReachesAnError() {
        try (PlatformClient client = world.client().build()) {
            for (String bad : List.of(
                    url.replace("user=postgres", "user=nobody&password=hunter2"),
                    "jdbc:mysql://127.0.0.1/shop?password=hunter2")) {
                StringWriter trace = new StringWriter();
                catchThrowableOfType(
                                OutboxException.class,
                                () -> Outbox.builder(client).postgres(bad).open())
                        .printStackTrace(new PrintWriter(trace));
                assertThat(trace.toString()).doesNotContain("hunter2");
            }
        }
    }
}
