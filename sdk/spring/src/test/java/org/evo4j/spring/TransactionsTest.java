package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.util.List;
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
