package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.evo4j.outbox.store.Backstage;
import org.evo4j.outbox.store.Database;
import org.evo4j.support.DatabaseServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On MariaDB, or with {@code -Dmysqld=PROGRAM} on MySQL. */
class MysqlStoreTest extends JdbcStoreContract {
    private static DatabaseServer server;

    @BeforeAll
    static void startServer() throws IOException {
        server = DatabaseServer.mysql();
    }

    @AfterAll
    static void stopServer() throws IOException {
        if (server != null) {
            server.close();
        }
    }

    @BeforeEach
    void useAnEmptyDatabase() throws SQLException {
        url = server.newDatabase();
    }

    @Override
    String ddl() {
        return "mysql.sql";
    }

    @Override
    String sessionSettings() {
        return "SELECT @@wait_timeout";
    }

    @Override
    String withPassword(String password) {
        return url.replace("//", "//shop:" + password + "@").replace("/test", "/missing");
    }

    @Override
    boolean seesLaterCommits(int isolation) {
        return true;
    }

    private String throughMysqlDriver() {
        return url.replace("jdbc:mariadb:", "jdbc:mysql:");
    }

    @Test
    void mysqlsDriverWorksTooEvenIfItCountsOnlyChangedRows() {
        url = throughMysqlDriver() + "&useAffectedRows=true";

        keysThatDifferInCaseSpaceOrAccentAreDifferent();
        assertThat(world.processes.get(0).outbox.stats().lastFailure()).isEmpty();
    }

    @Test
    void itWorksInStrictlySafeSessions() {
        url += "&sessionVariables=sql_safe_updates=1";

        keysThatDifferInCaseSpaceOrAccentAreDifferent();
    }

    @Test
    void aConnectionThatWouldMangleKeysIsRefused() {
        url = throughMysqlDriver() + "&characterEncoding=ISO-8859-1";

        assertThatThrownBy(() -> world.start())
                .isInstanceOf(OutboxException.class)
                .hasMessageContaining("utf8mb4");
    }

    @Test
    void aCreationThatStoppedHalfWayIsFinished() throws SQLException {
        world.start().kill();
        execute("DELETE FROM evo4j_outbox");

        World.App app = world.start();
        app.outbox.submit("key", world.create("hello"));
        app.kill();
        execute("DELETE FROM evo4j_outbox");

        assertThatThrownBy(() -> world.start()).hasMessageContaining("lost its version row");
    }

    @Test
    void theServerIsToldToDropAWorkerThatHangsInATransaction() throws SQLException {
        try (Database database = database()) {
            assertThat(Backstage.inAWrite(database, sessionSettings())).isEqualTo("10");
        }
    }

    @Test
    void batchesThatDeadlockAreStoredAllTheSame() throws Exception {
        List<Callable<Integer>> submitters = new ArrayList<>();
        for (boolean reversed : List.of(false, true)) {
            Outbox outbox = world.start().outbox;
            TreeMap<String, Write> writes = new TreeMap<>(world.creates("k", 300));
            submitters.add(() ->
                    outbox.submitAll(reversed ? writes.descendingMap() : writes).size());
        }
        world.processes.get(0).outbox.submit("first", world.create("makes the lane"));

        ExecutorService threads = Executors.newFixedThreadPool(2);
        List<Future<Integer>> stored = threads.invokeAll(submitters);
        threads.shutdown();

        assertThat(stored.get(0).get() + stored.get(1).get()).isEqualTo(600);
        assertThat(query("SELECT COUNT(*) FROM evo4j_writes")).isEqualTo("301");
    }
}
