package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How each database spells the few statements that have no common form. All other SQL is shared. */
enum Dialect {
    SQLITE(
            "SELECT CAST(unixepoch('subsec') * 1000 AS INTEGER)",
            "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?"),
    POSTGRESQL(
            "SELECT CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT)",
            "SELECT 1 FROM pg_catalog.pg_tables WHERE tablename = ? AND schemaname = ANY (current_schemas(false))"),
    MYSQL(
            "SELECT TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000",
            "SELECT 1 FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ?"),
    H2(
            "SELECT CAST(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000 AS BIGINT)",
            "SELECT 1 FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND LOWER(TABLE_NAME) = ?");

    private static final String UNIQUE_VIOLATION = "23505";

    /** Gives the time in epoch milliseconds. */
    final String clock;

    /** Gives a row if there is a table of this name. */
    final String findTable;

    Dialect(String clock, String findTable) {
        this.clock = clock;
        this.findTable = findTable;
    }

    /** Inserts a row unless its key is taken, and returns whether it did. The transaction goes on either way. */
    boolean insertIfAbsent(Sql sql, String into, @Nullable Object... values) throws SQLException {
        return switch (this) {
            case SQLITE, POSTGRESQL -> sql.update("INSERT INTO " + into + " ON CONFLICT DO NOTHING", values) > 0;
            case MYSQL -> sql.update("INSERT IGNORE INTO " + into, values) > 0;
            case H2 -> {
                try {
                    yield sql.update("INSERT INTO " + into, values) > 0;
                } catch (SQLException e) {
                    if (!UNIQUE_VIOLATION.equals(e.getSQLState())) {
                        throw e;
                    }
                    yield false;
                }
            }
        };
    }

    /** Makes a query see a row that was committed after its transaction's snapshot, where the database can. */
    String seeingLaterCommits(String query) {
        return this == MYSQL ? query + " LOCK IN SHARE MODE" : query;
    }

    /** Begins a delete by primary key. A scan, which MySQL may prefer, would wait for rows of the application's transactions. */
    String deleteByKeyFrom(String table) {
        return this == MYSQL ? "DELETE " + table + " FROM " + table + " FORCE INDEX (PRIMARY)" : "DELETE FROM " + table;
    }

    /** A condition for a delete. MySQL turns NOT EXISTS into a join, whose scan would wait in the same way. */
    String noRowIn(String rows) {
        return this == MYSQL ? "(SELECT COUNT(*) FROM " + rows + ") = 0" : "NOT EXISTS (SELECT 1 FROM " + rows + ")";
    }

    /** Whether a rollback undoes changes to tables. If not, a script that stopped half-way is run again. */
    boolean undoesDdl() {
        return this == SQLITE || this == POSTGRESQL;
    }

    /** Its name in the files of DDL. */
    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether its driver sends a batch in one round trip, and always says how many rows each statement changed. */
    boolean countsBatches() {
        return this == POSTGRESQL;
    }
}
