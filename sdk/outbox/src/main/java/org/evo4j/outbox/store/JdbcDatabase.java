package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;
import org.evo4j.outbox.OutboxException;
import org.evo4j.value.Json;

/** An outbox behind a data source or a JDBC URL, which any number of processes can share. */
public abstract sealed class JdbcDatabase implements Database permits PostgresDatabase, MysqlDatabase, H2Database {
    private static final int KEPT_CONNECTIONS = 8;
    private static final int TRIES_IN_DEADLOCK = 5;

    private final String worker = UUID.randomUUID().toString();
    private final AtomicLong joins = new AtomicLong();
    private final Connections connections;
    private final Dialect dialect;
    private final String product;

    /** What one of the outbox's own transactions does. */
    enum Access {
        WRITE,
        READ,
        READ_UNCOMMITTED;

        String isolation() {
            return this == READ_UNCOMMITTED ? "READ UNCOMMITTED" : "READ COMMITTED";
        }
    }

    JdbcDatabase(Connections connections, Dialect dialect, String product) {
        this.connections = connections;
        this.dialect = dialect;
        this.product = product;
    }

    /** The data source is taken to be a pool, so no connection is kept. */
    public static Database of(DataSource dataSource) {
        return of(new Connections(dataSource::getConnection, 0));
    }

    public static Database of(String url) {
        return of(new Connections(Drivers.connectorTo(url), KEPT_CONNECTIONS));
    }

    private static Database of(Connections connections) {
        String product;
        try {
            Connection connection = connections.take(any -> {});
            try {
                product = connection.getMetaData().getDatabaseProductName();
            } finally {
                connections.giveBack(connection);
            }
        } catch (SQLException e) {
            connections.close();
            throw new OutboxException(
                    "the outbox cannot connect to its database (" + Json.printable(String.valueOf(e.getMessage()))
                            + (String.valueOf(e.getMessage()).contains("RSA public key")
                                    ? "); MySQL takes a password only over TLS, so add sslMode=VERIFY_IDENTITY or sslMode=REQUIRED to the URL"
                                    : "); check its address, user and password"),
                    e);
        }
        return switch (product) {
            case "PostgreSQL" -> new PostgresDatabase(connections, product);
            case "MySQL", "MariaDB" -> new MysqlDatabase(connections, product);
            case "H2" -> new H2Database(connections, product);
            default -> {
                connections.close();
                throw new OutboxException(
                        "the outbox cannot use a data source of " + Json.printable(product)
                                + "; give it one of PostgreSQL, MySQL, MariaDB or H2, or the path of an SQLite file",
                        null);
            }
        };
    }

    /** Starts a transaction, whatever the connection's own settings are. */
    abstract void begin(Sql sql, Access access) throws SQLException;

    /** Puts back what {@link #begin} has changed beyond its transaction, since the connection may be the application's next. */
    void restore(Sql sql, Access access) throws SQLException {}

    /** Runs statements on a connection. */
    <T> T on(Connection connection, Work<T> work) throws SQLException {
        return work.run(new Sql(connection, dialect));
    }

    @Override
    public <T> T read(Work<T> work) throws SQLException {
        return transaction(Access.READ, work);
    }

    /** A transaction that the server has undone to end a deadlock is run again. */
    @Override
    public <T> T write(Work<T> work) throws SQLException {
        for (int triesLeft = TRIES_IN_DEADLOCK; ; triesLeft--) {
            try {
                return transaction(Access.WRITE, work);
            } catch (SQLException e) {
                if (triesLeft == 1 || !isDeadlock(e)) {
                    throw e;
                }
            }
        }
    }

    abstract boolean isDeadlock(SQLException failure);

    /** Transactions have no id here that any user may look up, so {@link #hasEnded} goes by the row. */
    @Override
    public long join(Connection connection, JoinedWork work) throws SQLException {
        int isolation = connection.getTransactionIsolation();
        boolean insertsFirst = isolation == Connection.TRANSACTION_SERIALIZABLE
                || isolation == Connection.TRANSACTION_READ_UNCOMMITTED;
        long id = joins.incrementAndGet();
        work.run(new Sql(connection, dialect), new Transaction(id, insertsFirst));
        return id;
    }

    /** A row that not even an uncommitted read shows was rolled back. */
    @Override
    public boolean hasEnded(long transaction, String key) throws SQLException {
        Work<Boolean> hasRow = sql -> sql.exists("SELECT 1 FROM evo4j_writes WHERE write_key = ?", key);
        return !transaction(Access.READ_UNCOMMITTED, hasRow) || read(hasRow);
    }

    @Override
    public void adopt() throws SQLException {
        // Each transaction brings its own settings, since the connections may be shared.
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
        return "in " + product;
    }

    @Override
    public void close() {
        connections.close();
    }

    private <T> T transaction(Access access, Work<T> work) throws SQLException {
        boolean[] autoCommit = new boolean[1];
        Connection connection = connections.take(taken -> on(taken, sql -> {
            autoCommit[0] = taken.getAutoCommit();
            taken.setAutoCommit(false);
            begin(sql, access);
            return true;
        }));
        try {
            return on(connection, sql -> {
                T result = work.run(sql);
                connection.commit();
                return result;
            });
        } finally {
            end(connection, access, autoCommit[0]);
        }
    }

    private void end(Connection connection, Access access, boolean autoCommit) {
        try {
            on(connection, sql -> {
                connection.rollback();
                restore(sql, access);
                connection.setAutoCommit(autoCommit);
                return true;
            });
            connections.giveBack(connection);
        } catch (SQLException broken) {
            connections.discard(connection);
        }
    }
}
