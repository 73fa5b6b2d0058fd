package org.evo4j.spring;

import java.util.Set;
import org.evo4j.outbox.Outbox;
import org.springframework.boot.sql.init.dependency.AbstractBeansOfTypeDependsOnDatabaseInitializationDetector;

/** Makes every outbox bean wait for Flyway, Liquibase and SQL scripts. Flyway refuses a schema that already has tables. */
final class OutboxAfterMigrations extends AbstractBeansOfTypeDependsOnDatabaseInitializationDetector {
    @Override
    protected Set<Class<?>> getDependsOnDatabaseInitializationBeanTypes() {
        return Set.of(Outbox.class);
    }
}
