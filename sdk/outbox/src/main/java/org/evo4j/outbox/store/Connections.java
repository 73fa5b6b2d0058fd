package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Where a server's connections come from, and the few that are kept between transactions. */
final class Connections implements AutoCloseable {
    private final Source source;
    private final Deque<Connection> idle = new ArrayDeque<>();
    private int mostIdle;

    interface Source {
        Connection connect() throws SQLException;
    }

    interface Opening {
        void begin(Connection connection) throws SQLException;
    }

    Connections(Source source, int mostIdle) {
        this.source = source;
        this.mostIdle = mostIdle;
    }

    /** A kept connection may have died while idle. Nothing has run on it yet, so another is tried. */
    Connection take(Opening opening) throws SQLException {
        while (true) {
            Connection kept = takeIdle();
            Connection connection = kept == null ? source.connect() : kept;
            try {
                opening.begin(connection);
                return connection;
            } catch (SQLException e) {
                discard(connection);
                if (kept == null) {
                    throw e;
                }
            }
        }
    }

    /** Takes back a connection that has no transaction open. */
    void giveBack(Connection connection) {
        if (!keep(connection)) {
            discard(connection);
        }
    }

    void discard(Connection connection) {
        try {
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(Connections.class).debug("A connection was already broken", e);
        }
    }

    @Override
    public synchronized void close() {
        mostIdle = 0;
        idle.forEach(this::discard);
        idle.clear();
    }

    private synchronized @Nullable Connection takeIdle() {
        return idle.poll();
    }

    private synchronized boolean keep(Connection connection) {
        return idle.size() < mostIdle && idle.offerFirst(connection);
    }
}
