package org.evo4j.outbox.store;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/**
 * Keeps PostgreSQL's driver from naming statements on the server. A pooler in transaction mode gives the next transaction
 * another server connection, which does not know the name. The driver is optional, so it is reached by reflection.
 */
final class UnnamedStatements {
    private record Driver(Class<?> connection, Method getThreshold, Method setThreshold) {}

    private static final Optional<Driver> DRIVER = findDriver();

    private UnnamedStatements() {}

    /** The connection may be the application's, so its setting is put back afterwards. */
    static <T> T during(Connection connection, Database.Work<T> work) throws SQLException {
        Sql sql = new Sql(connection, Dialect.POSTGRESQL);
        if (DRIVER.isEmpty() || !connection.isWrapperFor(DRIVER.get().connection())) {
            return work.run(sql);
        }
        Driver driver = DRIVER.get();
        Object own = connection.unwrap(driver.connection());
        try {
            Object threshold = driver.getThreshold().invoke(own);
            driver.setThreshold().invoke(own, 0);
            try {
                return work.run(sql);
            } finally {
                driver.setThreshold().invoke(own, threshold);
            }
        } catch (ReflectiveOperationException e) {
            throw new SQLException("the driver's prepareThreshold cannot be set", e);
        }
    }

    private static Optional<Driver> findDriver() {
        try {
            Class<?> type = Class.forName("org.postgresql.PGConnection");
            return Optional.of(new Driver(
                    type, type.getMethod("getPrepareThreshold"), type.getMethod("setPrepareThreshold", int.class)));
        } catch (ReflectiveOperationException anotherDriver) {
            return Optional.empty();
        }
    }
}
