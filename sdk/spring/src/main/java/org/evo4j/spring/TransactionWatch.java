package org.evo4j.spring;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Follows the transactions of every manager that is a bean. Spring's own state does not tell a live transaction from one that
 * has committed and is running its callbacks, since the connection of that one is still bound.
 */
final class TransactionWatch implements BeanPostProcessor, TransactionExecutionListener {
    /** The outermost first. */
    private static final ThreadLocal<List<Begun>> BEGUN = ThreadLocal.withInitial(List::of);

    /** What was bound just before a transaction began. */
    private static final ThreadLocal<List<Object>> BEFORE = ThreadLocal.withInitial(List::of);

    /** A transaction, with what it has bound to the thread. */
    private record Begun(TransactionExecution transaction, List<Object> resources, boolean ended) {}

    /** Whether the transaction that has bound this resource has ended. Nothing if its manager is not followed. */
    static Optional<Boolean> hasEnded(Object resource) {
        return BEGUN.get().stream()
                .filter(each -> each.resources().contains(resource))
                .map(Begun::ended)
                .findFirst();
    }

    /** Whether some transaction has neither ended nor been suspended. */
    static boolean isAnyOpen() {
        return BEGUN.get().stream()
                .anyMatch(each -> !each.ended() && bound().stream().anyMatch(each.resources()::contains));
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof ConfigurableTransactionManager manager
                && manager.getTransactionExecutionListeners().stream().noneMatch(TransactionWatch.class::isInstance)) {
            manager.addListener(this);
        }
        return bean;
    }

    @Override
    public void beforeBegin(TransactionExecution transaction) {
        if (transaction.isNewTransaction()) {
            BEFORE.set(bound());
        }
    }

    @Override
    public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
        List<Object> before = BEFORE.get();
        BEFORE.remove();
        if (failure == null && transaction.isNewTransaction()) {
            List<Begun> all = new ArrayList<>(BEGUN.get());
            all.add(new Begun(
                    transaction,
                    bound().stream()
                            .filter(resource -> !before.contains(resource))
                            .toList(),
                    false));
            BEGUN.set(all);
        }
    }

    @Override
    public void beforeCommit(TransactionExecution transaction) {
        end(transaction);
    }

    @Override
    public void beforeRollback(TransactionExecution transaction) {
        end(transaction);
    }

    @Override
    public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
        forget(transaction);
    }

    @Override
    public void afterRollback(TransactionExecution transaction, @Nullable Throwable failure) {
        forget(transaction);
    }

    private static List<Object> bound() {
        return List.copyOf(TransactionSynchronizationManager.getResourceMap().values());
    }

    private static void end(TransactionExecution transaction) {
        BEGUN.set(BEGUN.get().stream()
                .map(each ->
                        each.transaction().equals(transaction) ? new Begun(transaction, each.resources(), true) : each)
                .toList());
    }

    private static void forget(TransactionExecution transaction) {
        BEGUN.set(BEGUN.get().stream()
                .filter(each -> !each.transaction().equals(transaction)
                        && !each.transaction().isCompleted())
                .toList());
    }
}
