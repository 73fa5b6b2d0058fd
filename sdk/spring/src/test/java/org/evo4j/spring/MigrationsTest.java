package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.evo4j.outbox.Outbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.flyway.FlywayAutoConfiguration;
import org.springframework.boot.autoconfigure.liquibase.LiquibaseAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class MigrationsTest extends StarterScene {
    @TempDir
    Path folder;

    private ApplicationContextRunner withFlyway() {
        return application
                .withConfiguration(AutoConfigurations.of(FlywayAutoConfiguration.class))
                .withPropertyValues("spring.flyway.locations=filesystem:" + folder);
    }

    private void assertDelivers(ApplicationContextRunner runner) {
        runner.run(context -> assertThat(context.getBean(Outbox.class)
                        .submit("key", note("hello"))
                        .outcome()
                        .label())
                .isEqualTo("committed"));
    }

    @Test
    void flywayFindsAnEmptySchema() throws IOException {
        Files.writeString(folder.resolve("V1__orders.sql"), "CREATE TABLE orders (id INTEGER);");

        assertDelivers(withFlyway());
    }

    @Test
    void flywayCanCreateTheTables() throws IOException {
        try (InputStream ddl = Outbox.class.getResourceAsStream("ddl/h2.sql")) {
            Files.copy(ddl, folder.resolve("V1__outbox.sql"));
        }

        assertDelivers(withFlyway().withPropertyValues("evo4j.outbox.create-tables=false"));
    }

    @Test
    void soCanLiquibase() {
        assertDelivers(application
                .withConfiguration(AutoConfigurations.of(LiquibaseAutoConfiguration.class))
                .withPropertyValues(
                        "spring.liquibase.change-log=classpath:changelog.yaml",
                        "spring.liquibase.analytics-enabled=false",
                        "evo4j.outbox.create-tables=false"));
    }

    @Test
    void missingTablesAreNamedWhenCreationIsOff() {
        application
                .withPropertyValues("evo4j.outbox.create-tables=false")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("org/evo4j/outbox/ddl/h2.sql"));
    }
}
