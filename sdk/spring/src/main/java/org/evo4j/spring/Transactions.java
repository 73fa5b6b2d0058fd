package org.evo4j.spring;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Finds the transaction that a submit joins. One that cannot be joined is an error, since its rollback would not stop the write. */
final class Transactions {
    private Transactions() {}

    static Optional<Connection> current(DataSource pool) {
        if (!TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.hasResource(pool)) {
            return refuse();
        }
        return Optional.of(DataSourceUtils.getConnection(pool));
    }

    static Optional<Connection> refuse() {
        if (TransactionSynchronizationManager.isActualTransactionActive()) {
            throw new IllegalStateException(
                    "this transaction is not on the outbox's database, so a rollback would not stop the write;"
                            + " keep the outbox in the same PostgreSQL DataSource, or submit outside the transaction");
        }
        return Optional.empty();
    }

    /** The outbox commits its own work, so it must never be handed the caller's connection by a proxy. */
    static DataSource poolOf(DataSource dataSource) {
        return dataSource instanceof TransactionAwareDataSourceProxy proxy
                ? requireNonNull(proxy.getTargetDataSource())
                : dataSource;
    }
}
