package org.evo4j.outbox.store;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Properties;
import java.util.UUID;
import javax.sql.DataSource;
import org.evo4j.outbox.OutboxException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** An outbox in PostgreSQL, which any number of processes on any number of machines can share. */
public final class PostgresDatabase implements Database {
    /** The server ends the transaction of a worker that hangs inside one, so that its row locks stall no one. */
    private static final String PREAMBLE =
            "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '10s'; SET LOCAL lock_timeout = '30s';"
                    + " SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'";

    /** "evo4j" in ASCII. */
    private static final long SCHEMA_LOCK = 0x65766f346aL;

    private final String worker = UUID.randomUUID().toString();
    private final Deque<Connection> idle = new ArrayDeque<>();
    private final Source source;
    private int mostIdle;

    private interface Source {
        Connection connect() throws SQLException;
    }

    /** The data source is taken to be a pool, so no connection is kept. */
    public PostgresDatabase(DataSource dataSource) {
        this.source = dataSource::getConnection;
    }

    public PostgresDatabase(String url) {
        Drivers.load("org.postgresql.Driver");
        Properties defaults = new Properties();
        defaults.setProperty("socketTimeout", "60");
        defaults.setProperty("ApplicationName", "evo4j");
        try {
            // Asking the driver directly keeps the URL, which may hold a password, out of the error.
            java.sql.Driver driver = DriverManager.getDriver(url.startsWith("jdbc:postgresql:") ? url : "");
            this.source = () -> requireNonNull(driver.connect(url, defaults));
        } catch (SQLException e) {
            throw new OutboxException(
                    "the outbox needs a URL like jdbc:postgresql://host/database, and org.postgresql:postgresql on the class path",
                    null);
        }
        this.mostIdle = 8;
    }

    @Override
    public <T> T read(Work<T> work) throws SQLException {
        return write(work);
    }

    @Override
    public <T> T write(Work<T> work) throws SQLException {
        Connection connection = begin();
        boolean committed = false;
        try {
            T result = UnnamedStatements.during(connection, sql -> {
                T made = work.run(sql);
                connection.commit();
                return made;
            });
            committed = true;
            return result;
        } finally {
            if (!committed || !keep(connection)) {
                discard(connection);
            }
        }
    }

    @Override
    public long join(Connection connection, JoinedWork work) throws SQLException {
        return UnnamedStatements.during(connection, sql -> {
            Transaction transaction = sql.list(
                            row -> new Transaction(row.getLong(1), row.getBoolean(2)),
                            "SELECT txid_current(), current_setting('transaction_isolation') = 'serializable'")
                    .get(0);
            work.run(sql, transaction);
            return transaction.id();
        });
    }

    /** A snapshot decides this, so that a later read sees whatever the transaction committed. */
    @Override
    public boolean hasEnded(long transaction) throws SQLException {
        return read(
                sql -> sql.exists("SELECT 1 WHERE txid_visible_in_snapshot(?, txid_current_snapshot())", transaction));
    }

    @Override
    public long now(Sql sql) throws SQLException {
        return sql.number("SELECT CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT)")
                .orElseThrow();
    }

    @Override
    public void adopt() {
        // Each transaction brings its own settings, since the connections may be shared.
    }

    @Override
    public void lockSchema(Sql sql) throws SQLException {
        sql.execute("SELECT pg_advisory_xact_lock(" + SCHEMA_LOCK + ")");
    }

    @Override
    public boolean hasTable(Sql sql, String name) throws SQLException {
        return sql.exists(
                "SELECT 1 FROM pg_catalog.pg_tables WHERE tablename = ? AND schemaname = ANY (current_schemas(false))",
                name);
    }

    @Override
    public String ddl(String statement) {
        return statement
                .replace("{SERIAL}", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY")
                .replace("{BYTES}", "BYTEA");
    }

    @Override
    public String worker() {
        return worker;
    }

    @Override
    public boolean isDead(String other) {
        return false;
    }

    @Override
    public String describe() {
        return "in PostgreSQL";
    }

    @Override
    public synchronized void close() {
        mostIdle = 0;
        idle.forEach(PostgresDatabase::discard);
        idle.clear();
    }

    /** A kept connection may have died while idle. Nothing has run on it yet, so another is tried. */
    private Connection begin() throws SQLException {
        while (true) {
            Connection kept = takeIdle();
            Connection connection = kept == null ? source.connect() : kept;
            try {
                connection.setAutoCommit(false);
                return UnnamedStatements.during(connection, sql -> {
                    sql.execute(PREAMBLE);
                    return connection;
                });
            } catch (SQLException e) {
                discard(connection);
                if (kept == null) {
                    throw e;
                }
            }
        }
    }

    private synchronized @Nullable Connection takeIdle() {
        return idle.poll();
    }

    private synchronized boolean keep(Connection connection) {
        return idle.size() < mostIdle && idle.offerFirst(connection);
    }

    private static void discard(Connection connection) {
        try (connection) {
            UnnamedStatements.during(connection, sql -> {
                connection.rollback();
                return true;
            });
            connection.setAutoCommit(true);
        } catch (SQLException e) {
            LoggerFactory.getLogger(PostgresDatabase.class).debug("A connection was already broken", e);
        }
    }
}
