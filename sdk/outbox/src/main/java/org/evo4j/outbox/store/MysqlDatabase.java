package org.evo4j.outbox.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Optional;
import org.evo4j.outbox.OutboxException;
import org.slf4j.LoggerFactory;

/** An outbox in MySQL or MariaDB. */
final class MysqlDatabase extends JdbcDatabase {
    private static final int DEADLOCK = 1213;
    private static final String SCHEMA_LOCK = "'evo4j_schema'";

    MysqlDatabase(Connections connections, String product) {
        super(connections, Dialect.MYSQL, product);
    }

    /** The server drops a worker that hangs inside a transaction, so that its row locks stall no one. */
    @Override
    void begin(Sql sql, Access access) throws SQLException {
        if (access == Access.WRITE) {
            sql.execute(
                    "SET @evo4j_wait_timeout = @@SESSION.wait_timeout, @evo4j_safe_updates = @@SESSION.sql_safe_updates, SESSION wait_timeout = 10, SESSION sql_safe_updates = 0");
        }
        sql.execute("SET TRANSACTION ISOLATION LEVEL " + access.isolation());
        // A transaction that touches no table would otherwise leave that level to the connection's next.
        sql.execute("START TRANSACTION");
    }

    @Override
    void restore(Sql sql, Access access) throws SQLException {
        if (access == Access.WRITE) {
            sql.execute(
                    "SET SESSION wait_timeout = @evo4j_wait_timeout, SESSION sql_safe_updates = @evo4j_safe_updates");
        }
    }

    @Override
    boolean isDeadlock(SQLException failure) {
        return failure.getErrorCode() == DEADLOCK;
    }

    /** Neither setting can be changed for one transaction. */
    @Override
    public void adopt() throws SQLException {
        String sample = "\u00e9\uD83D\uDE00";
        if (!read(sql -> sql.text("SELECT HEX(?)", sample))
                .equals(Optional.of(HexFormat.of().withUpperCase().formatHex(sample.getBytes(UTF_8))))) {
            throw new OutboxException(
                    "the outbox " + describe()
                            + " needs connections that use utf8mb4, or different keys could become one;"
                            + " remove the URL's characterEncoding",
                    null);
        }
        if (read(sql -> sql.number("SELECT @@innodb_flush_log_at_trx_commit"))
                .filter(mode -> mode == 0 || mode == 2)
                .isPresent()) {
            LoggerFactory.getLogger(MysqlDatabase.class)
                    .warn(
                            "The server may lose commits in a crash, which can repeat writes; set innodb_flush_log_at_trx_commit to 1");
        }
    }

    /** DDL commits by itself, so the lock is the session's. */
    @Override
    public <T> T migrate(Work<T> work) throws SQLException {
        return write(sql -> {
            if (sql.number("SELECT GET_LOCK(" + SCHEMA_LOCK + ", 50)").orElse(0L) != 1) {
                throw new SQLException("another process has been changing its tables for 50 seconds");
            }
            try {
                T result = work.run(sql);
                sql.connection.commit();
                return result;
            } finally {
                sql.execute("DO RELEASE_LOCK(" + SCHEMA_LOCK + ")");
            }
        });
    }
}
