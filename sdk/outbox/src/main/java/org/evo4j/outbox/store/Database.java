package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;

/** The transactions of a database that holds an outbox. */
public interface Database extends AutoCloseable {
    /** The statements of one short transaction. They never wait for the network or a signer. */
    @FunctionalInterface
    interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    /**
     * A transaction of the application's.
     *
     * @param id what {@link #hasEnded} takes
     * @param insertsFirst whether reading our tables could make it or an unrelated one fail, or could show a row that is then rolled back
     */
    record Transaction(long id, boolean insertsFirst) {}

    /** Statements inside a transaction of the application's. */
    @FunctionalInterface
    interface JoinedWork {
        void run(Sql sql, Transaction transaction) throws SQLException;
    }

    /** Runs statements in the application's transaction, and returns its id. */
    long join(Connection connection, JoinedWork work) throws SQLException;

    /** Whether a transaction that submitted this key is known to be over. It never waits for one. */
    boolean hasEnded(long transaction, String key) throws SQLException;

    /** The time in epoch milliseconds, by the one clock that all processes share. */
    default long now(Sql sql) throws SQLException {
        return sql.number(sql.dialect.clock).orElseThrow();
    }

    /** Runs a transaction that changes nothing, and waits for no writer. */
    <T> T read(Work<T> work) throws SQLException;

    /** Runs a transaction that is durable when this returns, and undone if the work throws. */
    <T> T write(Work<T> work) throws SQLException;

    /** Called once the database is known to be ours to use. Before that, nothing may be changed. */
    void adopt() throws SQLException;

    /** Runs a transaction that changes the tables, while no other process does. */
    <T> T migrate(Work<T> work) throws SQLException;

    /** The name under which this process holds leases. */
    String worker();

    /** Whether a worker is known to be dead, so that its leases need not run out. */
    boolean isDead(String worker);

    /** Names the database in errors, without credentials. */
    String describe();

    @Override
    void close();
}
