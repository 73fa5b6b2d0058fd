package org.evo4j.outbox;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.LongSupplier;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.Sql;

/** Calls a hook just before and just after each durable change, and does nothing more once that has crashed. */
final class HookedDatabase implements Database {
    private final Database real;
    private final LongSupplier clock;
    private final Runnable hook;
    private boolean dead;
    private int readsUntilFailure;

    HookedDatabase(Database real, LongSupplier clock, Runnable hook) {
        this.clock = clock;
        this.real = real;
        this.hook = hook;
    }

    /** Fails one of the next reads, counted from 1. */
    void failRead(int which) {
        readsUntilFailure = which;
    }

    /** Ends as a killed process does, with its leases still recorded. */
    void kill() {
        if (!dead) {
            dead = true;
            real.close();
        }
    }

    @Override
    public <T> T read(Work<T> work) throws SQLException {
        requireAlive();
        if (--readsUntilFailure == 0) {
            throw new SQLException("the connection is lost");
        }
        return real.read(work);
    }

    @Override
    public <T> T write(Work<T> work) throws SQLException {
        requireAlive();
        hook.run();
        T result = real.write(work);
        hook.run();
        return result;
    }

    @Override
    public long join(Connection connection, JoinedWork work) throws SQLException {
        return real.join(connection, work);
    }

    @Override
    public boolean hasEnded(long transaction, String key) throws SQLException {
        return real.hasEnded(transaction, key);
    }

    /** The database lives on simulated time too. */
    @Override
    public long now(Sql sql) {
        return clock.getAsLong();
    }

    private void requireAlive() {
        if (dead) {
            throw new Crash();
        }
    }

    @Override
    public void adopt() throws SQLException {
        real.adopt();
    }

    @Override
    public <T> T migrate(Work<T> work) throws SQLException {
        return real.migrate(work);
    }

    @Override
    public String worker() {
        return real.worker();
    }

    @Override
    public boolean isDead(String worker) {
        return real.isDead(worker);
    }

    @Override
    public String describe() {
        return real.describe();
    }

    @Override
    public void close() {
        kill();
    }
}
