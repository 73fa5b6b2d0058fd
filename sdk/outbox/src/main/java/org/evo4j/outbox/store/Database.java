package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;

/** What differs between the databases that can hold an outbox. All SQL beyond this is shared. */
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
     * @param readsConflict whether reading our tables could make it, or an unrelated one, fail to commit
     */
    record Transaction(long id, boolean readsConflict) {}

    /** Statements inside a transaction of the application's. */
    @FunctionalInterface
    interface JoinedWork {
        void run(Sql sql, Transaction transaction) throws SQLException;
    }

    /** Runs statements in the application's transaction, and returns its id. */
    long join(Connection connection, JoinedWork work) throws SQLException;

    /** Whether a joined transaction is known to be over. It never waits for one. */
    boolean hasEnded(long transaction) throws SQLException;

    /** The time in epoch milliseconds, by the one clock that all processes share. */
    long now(Sql sql) throws SQLException;

    /** Runs a transaction that changes nothing, and waits for no writer. */
    <T> T read(Work<T> work) throws SQLException;

    /** Runs a transaction that is durable when this returns, and undone if the work throws. */
    <T> T write(Work<T> work) throws SQLException;

    /** Called once the database is known to be ours to use. Before that, nothing may be changed. */
    void adopt() throws SQLException;

    /** Keeps other processes from migrating until this transaction ends. */
    void lockSchema(Sql sql) throws SQLException;

    boolean hasTable(Sql sql, String name) throws SQLException;

    /** Fills in {@code {SERIAL}} and {@code {BYTES}}, the two column types that are spelled differently. */
    String ddl(String statement);

    /** The name under which this process holds leases. */
    String worker();

    /** Whether a worker is known to be dead, so that its leases need not run out. */
    boolean isDead(String worker);

    /** Names the database in errors, without credentials. */
    String describe();

    @Override
    void close();
}
