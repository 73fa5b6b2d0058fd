package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A write commits with its transaction or is refused. It never outlives a rollback, and a commit never loses it. */
class TransactionsTest extends StarterScene {
    private void withOutbox(Consumer<Outbox> test) {
        application
                .withPropertyValues("evo4j.outbox.workers=0")
                .run(context -> test.accept(context.getBean(Outbox.class)));
    }

    private void assertJoins(PlatformTransactionManager manager, Outbox outbox) {
        for (String key : List.of("undone", "kept")) {
            new TransactionTemplate(manager).executeWithoutResult(transaction -> {
                new JdbcTemplate(database).execute("SELECT 1");
                outbox.submit(key, note(key));
                if (key.equals("undone")) {
                    transaction.setRollbackOnly();
                }
            });
        }
        assertThat(outbox.list().map(WriteStatus::key)).containsExactly("kept");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConnectionThatAQueryHasBoundIsNoTransaction(boolean autoCommit) {
        database.setAutoCommit(autoCommit);
        withOutbox(outbox -> {
            try (HikariDataSource other = newDatabase()) {
                new TransactionTemplate(new DataSourceTransactionManager(other)).executeWithoutResult(transaction -> {
                    new JdbcTemplate(database).execute("SELECT 1");

                    assertThatThrownBy(() -> outbox.submit("key", note("hello")))
                            .isInstanceOf(IllegalStateException.class)
                            .hasMessageContaining("rollback would not stop");
                });
            }
            assertThat(outbox.list()).isEmpty();
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aJdbcTransactionIsJoined(boolean autoCommit) {
        database.setAutoCommit(autoCommit);
        withOutbox(outbox -> assertJoins(new DataSourceTransactionManager(database), outbox));
    }

    @Test
    void soIsOneWhoseManagerDoesNotSynchronize() {
        DataSourceTransactionManager manager = new DataSourceTransactionManager(database);
        manager.setTransactionSynchronization(AbstractPlatformTransactionManager.SYNCHRONIZATION_NEVER);
        withOutbox(outbox -> assertJoins(manager, outbox));
    }

    @Test
    void soIsOneOfJpa() {
        LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
        factory.setDataSource(database);
        factory.setPackagesToScan("no.entities");
        factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
        factory.afterPropertiesSet();
        withOutbox(outbox -> assertJoins(new JpaTransactionManager(factory.getObject()), outbox));
        factory.destroy();
    }

    @Test
    void aSubmitAfterTheTransactionHasCompletedIsDurable() {
        database.setAutoCommit(false);
        withOutbox(outbox -> {
            new TransactionTemplate(new DataSourceTransactionManager(database))
                    .executeWithoutResult(transaction ->
                            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                                @Override
                                public void afterCompletion(int status) {
                                    outbox.submit("after", note("after"));
                                }
                            }));

            assertThat(outbox.status("after")).isPresent();
        });
    }

    private void withManagers(boolean synchronizes, Case test) {
        try (HikariDataSource other = newDatabase()) {
            List<DataSourceTransactionManager> managers =
                    List.of(new DataSourceTransactionManager(database), new DataSourceTransactionManager(other));
            if (!synchronizes) {
                managers.forEach(manager -> manager.setTransactionSynchronization(
                        AbstractPlatformTransactionManager.SYNCHRONIZATION_NEVER));
            }
            application
                    .withPropertyValues("evo4j.outbox.workers=0")
                    .withBean("own", PlatformTransactionManager.class, () -> managers.get(0))
                    .withBean("other", PlatformTransactionManager.class, () -> managers.get(1))
                    .run(context -> test.run(
                            context.getBean(Outbox.class),
                            new TransactionTemplate(managers.get(0)),
                            new TransactionTemplate(managers.get(1))));
        }
    }

    private interface Case {
        void run(Outbox outbox, TransactionTemplate own, TransactionTemplate other);
    }

    /** Runs a transaction, and then a callback as a transactional event listener is run. */
    private static void after(TransactionTemplate transaction, Runnable callback) {
        transaction.executeWithoutResult(
                status -> TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCompletion(int outcome) {
                        callback.run();
                    }
                }));
    }

    private String trySubmit(Outbox outbox, String key) {
        try {
            return outbox.submit(key, note(key)).key();
        } catch (IllegalStateException e) {
            return "refused";
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theConnectionOfATransactionThatHasEndedIsNeverJoined(boolean autoCommit) {
        database.setAutoCommit(autoCommit);
        withManagers(true, (outbox, own, other) -> {
            TransactionTemplate fresh = new TransactionTemplate(own.getTransactionManager());
            fresh.setPropagationBehavior(TransactionTemplate.PROPAGATION_REQUIRES_NEW);
            List<String> results = new ArrayList<>();

            after(own, () -> results.add(other.execute(status -> trySubmit(outbox, "in another"))));
            after(own, () -> results.add(own.execute(status -> trySubmit(outbox, "in the ended one"))));
            after(own, () -> results.add(fresh.execute(status -> trySubmit(outbox, "in a new one"))));
            after(own, () -> results.add(trySubmit(outbox, "in none")));

            assertThat(results).containsExactly("refused", "refused", "in a new one", "in none");
            assertThat(outbox.list().map(WriteStatus::key)).containsExactly("in a new one", "in none");
        });
    }

    @Test
    void aListenerOfAnInnerTransactionJoinsTheOuterOne() {
        withManagers(true, (outbox, own, other) -> {
            List<String> results = new ArrayList<>();
            own.executeWithoutResult(outer -> {
                after(other, () -> results.add(trySubmit(outbox, "key")));
                outer.setRollbackOnly();
            });

            assertThat(results).containsExactly("key");
            assertThat(outbox.list()).isEmpty();
        });
    }

    @Test
    void anotherTransactionIsRefusedEvenIfItDoesNotSynchronize() {
        withManagers(
                false,
                (outbox, own, other) -> assertThat(other.<String>execute(status -> trySubmit(outbox, "key")))
                        .isEqualTo("refused"));
    }

    @Test
    void aSuspendedTransactionIsNone() {
        withManagers(true, (outbox, own, other) -> {
            TransactionTemplate outside = new TransactionTemplate(own.getTransactionManager());
            outside.setPropagationBehavior(TransactionTemplate.PROPAGATION_NOT_SUPPORTED);

            assertThat(own.<String>execute(outer -> outside.execute(none -> trySubmit(outbox, "key"))))
                    .isEqualTo("key");
        });
    }

    @Test
    void aThreadThatIsRoutedToAnotherDatabaseIsRefused() {
        AtomicReference<String> tenant = new AtomicReference<>();
        try (HikariDataSource other = newDatabase()) {
            AbstractRoutingDataSource routing = new AbstractRoutingDataSource() {
                @Override
                protected Object determineCurrentLookupKey() {
                    return tenant.get();
                }
            };
            routing.setDefaultTargetDataSource(database);
            routing.setTargetDataSources(Map.of("other", other));
            application
                    .withBean("routing", DataSource.class, () -> routing)
                    .withPropertyValues("evo4j.outbox.data-source=routing", "evo4j.outbox.workers=0")
                    .run(context -> {
                        Outbox outbox = context.getBean(Outbox.class);
                        assertJoins(new DataSourceTransactionManager(routing), outbox);
                        tenant.set("other");

                        assertThatThrownBy(() -> outbox.submit("key", note("hello")))
                                .hasMessageContaining("routes this thread");
                    });
        }
    }

    private ApplicationContextRunner withTwoDataSources() {
        return application.withBean("reports", DataSource.class, StarterScene::newDatabase);
    }

    @Test
    void twoDataSourcesNeedAChoice() {
        withTwoDataSources()
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("evo4j.outbox.data-source", "orders", "reports"));
    }

    @Test
    void theNamedOneIsJoined() {
        withTwoDataSources()
                .withPropertyValues("evo4j.outbox.data-source=orders")
                .run(context -> assertJoins(new DataSourceTransactionManager(database), context.getBean(Outbox.class)));
    }
}
