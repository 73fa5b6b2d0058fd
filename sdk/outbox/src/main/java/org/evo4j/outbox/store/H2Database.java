package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.util.concurrent.locks.ReentrantLock;

/** An outbox in H2, for tests. H2 does not sync each commit, so a crash can repeat writes. */
final class H2Database extends JdbcDatabase {
    private static final int DEADLOCK = 40001;

    /** H2 has no lock for DDL, and its users share one process. */
    private static final ReentrantLock SCHEMA_LOCK = new ReentrantLock();

    H2Database(Connections connections, String product) {
        super(connections, Dialect.H2, product);
    }

    /** H2 sets the level only for a session, so the earlier one waits in a variable. */
    @Override
    void begin(Sql sql, Access access) throws SQLException {
        sql.execute("SET @evo4j_isolation = " + sql.connection.getTransactionIsolation());
        sql.execute("SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL " + access.isolation());
    }

    @Override
    void restore(Sql sql, Access access) throws SQLException {
        sql.connection.setTransactionIsolation(
                sql.number("SELECT @evo4j_isolation").orElseThrow().intValue());
    }

    @Override
    boolean isDeadlock(SQLException failure) {
        return failure.getErrorCode() == DEADLOCK;
    }

    @Override
    public <T> T migrate(Work<T> work) throws SQLException {
        SCHEMA_LOCK.lock();
        try {
            return write(work);
        } finally {
            SCHEMA_LOCK.unlock();
        }
    }
}
