package org.evo4j.spring;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Finds the transaction that a submit joins. One that cannot be joined is an error, since its rollback would not stop the write. */
final class Transactions {
    private Transactions() {}

    static Optional<Connection> current(DataSource pool) {
        boolean joins = TransactionSynchronizationManager.getResource(pool) instanceof ConnectionHolder holder
                && isOfATransaction(holder, pool)
                && !TransactionWatch.hasEnded(holder).orElseGet(Transactions::hasCompleted);
        return joins ? Optional.of(DataSourceUtils.getConnection(pool)) : refuse();
    }

    static Optional<Connection> refuse() {
        if (TransactionWatch.isAnyOpen()
                || (TransactionSynchronizationManager.isActualTransactionActive() && !hasCompleted())) {
            throw new IllegalStateException(
                    "this transaction is not on the outbox's database, or has already ended, so a rollback would not stop the write;"
                            + " keep the outbox in this transaction's DataSource, use REQUIRES_NEW after a commit, or submit outside the transaction");
        }
        return Optional.empty();
    }

    /** The outbox commits its own work, so it must never be handed the caller's connection by a proxy. */
    static DataSource poolOf(DataSource dataSource) {
        return dataSource instanceof TransactionAwareDataSourceProxy proxy
                ? requireNonNull(proxy.getTargetDataSource())
                : dataSource;
    }

    /** While transactional event listeners run, the connection is still bound, but nothing will commit it again. */
    private static boolean hasCompleted() {
        return TransactionSynchronizationManager.isActualTransactionActive()
                && !TransactionSynchronizationManager.isSynchronizationActive();
    }

    /**
     * A mere query binds a connection too, for as long as some other transaction lasts. Such a holder is marked as
     * synchronized, which JPA's is not, and not as active, which JDBC's is. Auto-commit shows nothing, since a pool may
     * turn it off.
     */
    private static boolean isOfATransaction(ConnectionHolder holder, DataSource pool) {
        return !holder.isSynchronizedWithTransaction() || new JdbcTransaction(pool).isActive();
    }

    /** Only a transaction manager may read the holder's mark. */
    private static final class JdbcTransaction extends DataSourceTransactionManager {
        JdbcTransaction(DataSource pool) {
            super(pool);
        }

        boolean isActive() {
            return isExistingTransaction(doGetTransaction());
        }
    }
}
