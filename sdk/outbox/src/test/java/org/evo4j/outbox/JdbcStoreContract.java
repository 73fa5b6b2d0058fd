package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.sql.DataSource;
import org.evo4j.client.PlatformClient;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.JdbcDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an outbox does on every database that runs transactions side by side. */
abstract class JdbcStoreContract extends StoreContract {
    String url;

    @Override
    Database database() {
        return JdbcDatabase.of(url);
    }

    @Override
    Connection connect() throws SQLException {
        return DriverManager.getConnection(url);
    }

    /** A query for the settings of a session that the outbox changes while it uses a connection. */
    abstract String sessionSettings();

    /** Its URL, with a password that is refused. */
    abstract String withPassword(String password);

    @Test
    @Timeout(25)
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
    @Timeout(25)
    void overlappingSerializableTransactionsNeitherWaitNorFail() throws SQLException {
        Outbox outbox = world.start().outbox;
        List<Document> documents = world.devnet.insert(Collections.nCopies(2, world.note("v0")));
        try (Connection first = connect();
                Connection second = connect()) {
            List<Connection> both = List.of(first, second);
            for (Connection connection : both) {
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

    @Test
    @Timeout(25)
    void anOpenTransactionStallsNeitherListenersNorThePurge() throws SQLException {
        List<String> heard = new ArrayList<>();
        World.App deaf = world.start();
        deaf.outbox.submitAll(world.creates("old", 20));
        world.drain(deaf.outbox);
        deaf.kill();
        Outbox outbox = world.start(builder -> builder.author(world.author)
                        .retention(Duration.ofHours(1))
                        .listener(listener(status -> heard.add(status.key()))))
                .outbox;

        try (Connection slow = connect()) {
            slow.setAutoCommit(false);
            outbox.submit(slow, "open", world.create("open"));
            world.run(Duration.ofSeconds(15));
            world.sleep(Duration.ofHours(2));
            outbox.submit("new", world.create("new"));
            world.drain(outbox);
            world.sleep(Duration.ofMinutes(11));
            world.tick();

            assertThat(heard).hasSize(21);
            assertThat(outbox.list()).extracting(WriteStatus::key).containsExactly("new");
        }
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                Connection.TRANSACTION_READ_COMMITTED,
                Connection.TRANSACTION_REPEATABLE_READ,
                Connection.TRANSACTION_SERIALIZABLE
            })
    void aKeyThatIsStoredAfterTheCallersSnapshotMakesNoSecondWrite(int isolation) throws SQLException {
        Outbox outbox = world.start().outbox;
        execute("CREATE TABLE orders (id INTEGER)");
        for (String message : List.of("same", "other")) {
            try (Connection connection = connect();
                    Statement statement = connection.createStatement()) {
                connection.setTransactionIsolation(isolation);
                connection.setAutoCommit(false);
                statement.executeQuery("SELECT COUNT(*) FROM orders").close();
                outbox.submit(message, world.create("same"));

                Throwable refusal = catchThrowable(() -> outbox.submit(connection, message, world.create(message)));

                if (!seesLaterCommits(isolation)) {
                    assertThat(refusal).isInstanceOf(OutboxException.class).hasMessageContaining("repeat all of it");
                } else if (message.equals("same")) {
                    assertThat(refusal).isNull();
                } else {
                    assertThat(refusal).isInstanceOf(KeyConflictException.class);
                }
                connection.commit();
            }
        }
        world.drain(outbox);

        assertThat(world.messages()).containsExactly("same", "same");
    }

    @ParameterizedTest
    @ValueSource(ints = {Connection.TRANSACTION_READ_UNCOMMITTED, Connection.TRANSACTION_READ_COMMITTED})
    void aWriteSurvivesTheRollbackOfAnotherTransactionWithItsKey(int isolation) throws Exception {
        Outbox outbox = world.start().outbox;
        try (Connection first = connect();
                Connection second = connect()) {
            first.setAutoCommit(false);
            second.setTransactionIsolation(isolation);
            second.setAutoCommit(false);
            outbox.submit(first, "key", world.create("hello"));

            Future<WriteHandle> waiting =
                    CompletableFuture.supplyAsync(() -> outbox.submit(second, "key", world.create("hello")));
            assertThatThrownBy(() -> waiting.get(200, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            first.rollback();
            waiting.get();
            second.commit();
        }

        assertThat(outbox.status("key")).isPresent();
    }

    /** Whether a transaction at this level can read the row that its insert has run into. */
    boolean seesLaterCommits(int isolation) {
        return isolation == Connection.TRANSACTION_READ_COMMITTED;
    }

    @Test
    void aPooledConnectionGoesBackAsItCame() throws SQLException {
        try (Connection only = connect();
                PlatformClient client = world.client().build()) {
            only.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            String before = settingsOf(only);
            Connection lent = proxy(
                    Connection.class,
                    (self, method, arguments) ->
                            method.getName().equals("close") ? null : method.invoke(only, arguments));

            try (Outbox outbox = Outbox.builder(client)
                    .jdbc(proxy(DataSource.class, (self, method, arguments) -> lent))
                    .assemble(wait -> {})) {
                outbox.submit("key", world.create("hello"));
                assertThatThrownBy(() -> outbox.submit("key", world.create("other")))
                        .isInstanceOf(KeyConflictException.class);
                assertThat(outbox.list()).hasSize(1);
            }

            assertThat(settingsOf(only)).isEqualTo(before);
        }
    }

    private String settingsOf(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sessionSettings())) {
            row.next();
            return row.getString(1) + " " + connection.getAutoCommit() + " " + connection.getTransactionIsolation();
        }
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(
                Proxy.newProxyInstance(JdbcStoreContract.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @Test
    void aPasswordNeverReachesAnError() {
        try (PlatformClient client = world.client().build()) {
            for (String bad : List.of(withPassword("hunter2"), "jdbc:oracle:thin:shop/hunter2@127.0.0.1")) {
                StringWriter trace = new StringWriter();
                catchThrowableOfType(
                                OutboxException.class,
                                () -> Outbox.builder(client).jdbc(bad).open())
                        .printStackTrace(new PrintWriter(trace));

                assertThat(trace.toString()).doesNotContain("hunter2");
            }
        }
    }
}
