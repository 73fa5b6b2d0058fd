package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;

/** An outbox in PostgreSQL. */
final class PostgresDatabase extends JdbcDatabase {
    /** The server ends the transaction of a worker that hangs inside one, so that its row locks stall no one. */
    private static final String PREAMBLE =
            "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '10s'; SET LOCAL lock_timeout = '30s';"
                    + " SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'";

    /** "evo4j" in ASCII. */
    private static final long SCHEMA_LOCK = 0x65766f346aL;

    private static final String DEADLOCK = "40P01";

    PostgresDatabase(Connections connections, String product) {
        super(connections, Dialect.POSTGRESQL, product);
    }

    @Override
    void begin(Sql sql, Access access) throws SQLException {
        sql.execute(PREAMBLE);
    }

    @Override
    <T> T on(Connection connection, Work<T> work) throws SQLException {
        return UnnamedStatements.during(connection, work);
    }

    @Override
    boolean isDeadlock(SQLException failure) {
        return DEADLOCK.equals(failure.getSQLState());
    }

    @Override
    public long join(Connection connection, JoinedWork work) throws SQLException {
        return on(connection, sql -> {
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
    public boolean hasEnded(long transaction, String key) throws SQLException {
        return read(
                sql -> sql.exists("SELECT 1 WHERE txid_visible_in_snapshot(?, txid_current_snapshot())", transaction));
    }

    @Override
    public <T> T migrate(Work<T> work) throws SQLException {
        return write(sql -> {
            sql.execute("SELECT pg_advisory_xact_lock(" + SCHEMA_LOCK + ")");
            return work.run(sql);
        });
    }
}
