package org.evo4j.outbox.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.evo4j.outbox.OutboxException;
import org.evo4j.value.Json;
import org.slf4j.LoggerFactory;

/** An outbox in one SQLite file: a write-ahead log that is synced at every commit, on one connection. */
public final class SqliteDatabase implements Database {
    private static final int SQLITE_BUSY = 5;
    private static final int KEPT_STATEMENTS = 100;

    private final Path file;
    private final Connection connection;
    private final Sql sql;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final WorkerLocks workers;

    public SqliteDatabase(Path given) {
        try {
            // Other processes may reach the file through a link, and must find the same lock files.
            Path absolute = given.toAbsolutePath();
            file = Files.exists(absolute)
                    ? absolute.toRealPath()
                    : Files.createDirectories(requireNonNull(absolute.getParent()))
                            .toRealPath()
                            .resolve(absolute.getFileName());
            Properties settings = new Properties();
            settings.setProperty("busy_timeout", "30000");
            settings.setProperty("jdbc.get_generated_keys", "false");
            connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri(), settings);
        } catch (IOException | SQLException e) {
            throw new OutboxException(
                    Json.printable("cannot open the outbox " + given + " (" + e.getMessage()
                            + "); check the path and its permissions"),
                    e);
        }
        sql = new Sql(connection, KEPT_STATEMENTS);
        workers = new WorkerLocks(file);
    }

    @Override
    public <T> T read(Work<T> work) throws SQLException {
        return transaction("BEGIN", work);
    }

    @Override
    public <T> T write(Work<T> work) throws SQLException {
        return transaction("BEGIN IMMEDIATE", work);
    }

    @Override
    public void adopt() throws SQLException {
        useWriteAheadLog();
        sql.execute("PRAGMA synchronous = FULL");
        sql.execute("PRAGMA fullfsync = ON");
    }

    @Override
    public void lockSchema(Sql sql) {
        // An immediate transaction already excludes every other writer.
    }

    @Override
    public boolean hasTable(Sql sql, String name) throws SQLException {
        return sql.exists("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", name);
    }

    @Override
    public String ddl(String statement) {
        return statement
                .replace("{SERIAL}", "INTEGER PRIMARY KEY AUTOINCREMENT")
                .replace("{BYTES}", "BLOB");
    }

    @Override
    public String worker() {
        return workers.own();
    }

    @Override
    public boolean isDead(String worker) {
        return workers.isDead(worker);
    }

    @Override
    public String describe() {
        return Json.printable(file.toString());
    }

    @Override
    public void close() {
        lock.lock();
        try {
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(SqliteDatabase.class)
                    .warn("Closing {} failed; every commit is already on disk", describe(), e);
        } finally {
            lock.unlock();
            workers.close();
        }
    }

    private <T> T transaction(String begin, Work<T> work) throws SQLException {
        lock.lock();
        try {
            sql.execute(begin);
            try {
                T result = work.run(sql);
                sql.execute("COMMIT");
                return result;
            } catch (SQLException | RuntimeException | Error e) {
                rollBack(e);
                throw e;
            }
        } finally {
            lock.unlock();
        }
    }

    private void rollBack(Throwable cause) {
        try {
            sql.execute("ROLLBACK");
        } catch (SQLException alreadyDone) {
            cause.addSuppressed(alreadyDone); // SQLite rolls back by itself on a full disk
        }
    }

    /** When two processes open a new file together, SQLite refuses one's switch at once rather than make it wait. */
    private void useWriteAheadLog() throws SQLException {
        for (int triesLeft = 100; ; triesLeft--) {
            try {
                sql.execute("PRAGMA journal_mode = WAL");
                return;
            } catch (SQLException e) {
                if (triesLeft == 0 || (e.getErrorCode() & 0xff) != SQLITE_BUSY) {
                    throw e;
                }
                LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            }
        }
    }
}
