package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.PGConnection;

/**
 * Keeps PostgreSQL's driver from naming statements on the server. A pooler in transaction mode gives the next transaction
 * another server connection, which does not know the name.
 */
final class UnnamedStatements {
    private UnnamedStatements() {}

    /** The connection may be the application's, so its setting is put back afterwards. */
    static <T> T during(Connection connection, Database.Work<T> work) throws SQLException {
        if (!isDriversOwn(connection)) {
            return work.run(new Sql(connection));
        }
        PGConnection driver = connection.unwrap(PGConnection.class);
        int threshold = driver.getPrepareThreshold();
        driver.setPrepareThreshold(0);
        try {
            return work.run(new Sql(connection));
        } finally {
            driver.setPrepareThreshold(threshold);
        }
    }

    private static boolean isDriversOwn(Connection connection) throws SQLException {
        try {
            return connection.isWrapperFor(PGConnection.class);
        } catch (NoClassDefFoundError anotherDriver) {
            return false;
        }
    }
}
