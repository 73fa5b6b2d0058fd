package org.evo4j.outbox.store;

import java.nio.file.Path;
import java.sql.Driver;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** One connection to an SQLite file, which threads use in turn. */
final class SqliteConnection implements AutoCloseable {
    private static final int SQLITE_BUSY = 5;
    private static final int BUSY_MILLIS = 30_000;
    private static final int KEPT_STATEMENTS = 100;
    private static final int LOG_PAGES = 8_000;

    private final Sql sql;
    private final ReentrantLock lock = new ReentrantLock(true);

    SqliteConnection(Driver driver, Path file) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("busy_timeout", String.valueOf(BUSY_MILLIS));
        settings.setProperty("jdbc.get_generated_keys", "false");
        sql = new Sql(driver.connect("jdbc:sqlite:" + file.toUri(), settings), Dialect.SQLITE, KEPT_STATEMENTS);
    }

    <T> T transaction(String begin, Database.Work<T> work) throws SQLException {
        lock.lock();
        try {
            sql.update(begin);
            try {
                T result = work.run(sql);
                sql.update("COMMIT");
                return result;
            } catch (SQLException | RuntimeException | Error e) {
                rollBack(e);
                throw e;
            }
        } finally {
            lock.unlock();
        }
    }

    /** Whether the file's write lock is free at this moment. */
    boolean couldWrite() throws SQLException {
        lock.lock();
        try {
            sql.execute("PRAGMA busy_timeout = 0");
            return transaction("BEGIN IMMEDIATE", any -> true);
        } catch (SQLException e) {
            if (!isBusy(e)) {
                throw e;
            }
            return false;
        } finally {
            try {
                sql.execute("PRAGMA busy_timeout = " + BUSY_MILLIS);
            } finally {
                lock.unlock();
            }
        }
    }

    void makeDurable() throws SQLException {
        useWriteAheadLog();
        sql.execute("PRAGMA synchronous = FULL");
        sql.execute("PRAGMA fullfsync = ON");
        // Each commit is synced in the log. A longer log only copies a page that changes often to the file less often.
        sql.execute("PRAGMA wal_autocheckpoint = " + LOG_PAGES);
        sql.execute("PRAGMA cache_size = " + LOG_PAGES);
    }

    @Override
    public void close() throws SQLException {
        lock.lock();
        try {
            sql.connection.close();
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
                if (triesLeft == 0 || !isBusy(e)) {
                    throw e;
                }
                LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            }
        }
    }

    private static boolean isBusy(SQLException e) {
        return (e.getErrorCode() & 0xff) == SQLITE_BUSY;
    }
}
