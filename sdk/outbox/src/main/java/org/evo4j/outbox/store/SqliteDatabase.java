package org.evo4j.outbox.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import org.evo4j.outbox.OutboxException;
import org.evo4j.value.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An outbox in one SQLite file: a write-ahead log that is synced at every commit. */
public final class SqliteDatabase implements Database {

    private static final Logger LOG = LoggerFactory.getLogger(SqliteDatabase.class);

    private final Path file;
    private final SqliteConnection writer;

    /** A writer may be waiting for the application's transaction, which must not make the application wait in turn. */
    private final SqliteConnection reader;

    private final AtomicLong writes = new AtomicLong();
    private final WorkerLocks workers;

    public SqliteDatabase(Path given) {
        Driver driver = Drivers.sqlite();
        try {
            // Other processes may reach the file through a link, and must find the same lock files.
            Path absolute = given.toAbsolutePath();
            file = Files.exists(absolute)
                    ? absolute.toRealPath()
                    : Files.createDirectories(requireNonNull(absolute.getParent()))
                            .toRealPath()
                            .resolve(absolute.getFileName());
            writer = new SqliteConnection(driver, file);
            reader = new SqliteConnection(driver, file);
        } catch (IOException | SQLException e) {
            throw new OutboxException(
                    Json.printable("cannot open the outbox " + given + " (" + e.getMessage()
                            + "); check the path and its permissions"),
                    e);
        }

        workers = new WorkerLocks(file);
    }

    @Override
    public <T> T read(Work<T> work) throws SQLException {
        return reader.transaction("BEGIN", work);
    }

    @Override
    public <T> T write(Work<T> work) throws SQLException {
        return writer.transaction("BEGIN IMMEDIATE", sql -> {
            writes.incrementAndGet();
            return work.run(sql);
        });
    }

    /** A transaction that has read cannot wait for the write lock, so it is taken first. */
    @Override
    public long join(Connection connection, JoinedWork work) throws SQLException {
        Sql sql = new Sql(connection, Dialect.SQLITE);
        sql.update("UPDATE evo4j_outbox SET last_result = 0 WHERE 0");
        long id = writes.get();
        work.run(sql, new Transaction(id, false));
        return id;
    }

    /** There is one write lock, so whoever gets it knows that the transaction that held it is over. */
    @Override
    public boolean hasEnded(long transaction, String key) throws SQLException {
        return writes.get() > transaction || reader.couldWrite();
    }

    @Override
    public void adopt() throws SQLException {
        writer.makeDurable();
    }

    /** An immediate transaction already excludes every other writer. */
    @Override
    public <T> T migrate(Work<T> work) throws SQLException {
        return write(work);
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
        try (writer;
                reader) {
            LOG.debug("Closing {}", describe());
        } catch (SQLException e) {
            LOG.warn("Closing {} failed; every commit is already on disk", describe(), e);
        } finally {
            workers.close();
        }
    }
}
