package org.evo4j.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.evo4j.client.CancelledException;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.KeyConflictException;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.support.DatabaseServer;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.actuate.health.Status;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.annotation.Transactional;

/** A real application, with Hikari and the actuator, on PostgreSQL and a devnet's loopback ports. */
class ShopApplicationTest {
    private static DatabaseServer postgres;

    private final Devnet devnet =
            Devnet.builder().port(0).blockTime(Duration.ofMillis(20)).start();
    private final DocumentType notes = devnet.contract().documentType("note");

    @EnableAutoConfiguration
    @Import(Shop.class)
    static class Application {}

    static class Shop {
        private final JdbcTemplate jdbc;
        private final Outbox outbox;

        Shop(JdbcTemplate jdbc, Outbox outbox) {
            this.jdbc = jdbc;
            this.outbox = outbox;
        }

        @Transactional
        public WriteHandle order(String id, Write write, boolean declined) {
            jdbc.update("INSERT INTO orders VALUES (?)", id);
            WriteHandle handle = outbox.submit(id, write);
            if (declined) {
                throw new IllegalStateException("declined");
            }
            return handle;
        }

        @Transactional
        public void tryAll(Map<String, Write> writes) {
            try {
                outbox.submitAll(writes);
            } catch (KeyConflictException e) {
                jdbc.update("INSERT INTO orders VALUES ('conflict')");
            }
        }
    }

    @BeforeAll
    static void startPostgres() throws IOException {
        postgres = DatabaseServer.postgres(false);
    }

    @AfterAll
    static void stopPostgres() throws IOException {
        if (postgres != null) {
            postgres.close();
        }
    }

    @BeforeEach
    void emptyTheDatabase() {
        sql().execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public; CREATE TABLE orders (id text PRIMARY KEY)");
    }

    @AfterEach
    void stopDevnet() {
        devnet.close();
    }

    private static JdbcTemplate sql() {
        return new JdbcTemplate(new DriverManagerDataSource(postgres.url("postgres")));
    }

    private ConfigurableApplicationContext start(String... more) {
        return new SpringApplicationBuilder(Application.class)
                .properties(
                        "spring.main.banner-mode=off",
                        "spring.datasource.url=" + postgres.url("postgres"),
                        "spring.flyway.enabled=false",
                        "spring.liquibase.enabled=false",
                        "evo4j.chain-id=" + devnet.network().chainId(),
                        "evo4j.quorum-type=" + devnet.network().quorumType(),
                        "evo4j.quorum-service="
                                + devnet.network().quorumService().orElseThrow(),
                        "evo4j.identity=" + devnet.identity(0).id(),
                        "evo4j.key=" + devnet.identity(0).privateKeyWif())
                .properties(more)
                .run();
    }

    private Write note(String message) {
        return Write.create(notes.newDocument(devnet.identity(0).id(), Map.of("message", message)));
    }

    private static Health health(ConfigurableApplicationContext context, String name) {
        return context.getBean(name + "HealthIndicator", HealthIndicator.class).health();
    }

    @Test
    void aRowAndItsWriteCommitOrRollBackTogether() {
        try (ConfigurableApplicationContext context = start()) {
            Shop shop = context.getBean(Shop.class);
            assertThatThrownBy(() -> shop.order("1", note("declined"), true)).hasMessage("declined");
            shop.order("2", note("placed"), false).outcome().orElseThrow();
            Map<String, Write> halfNew = new TreeMap<>(Map.of("1", note("new"), "2", note("changed")));
            shop.tryAll(halfNew);

            assertThat(sql().queryForList("SELECT id FROM orders", String.class))
                    .containsExactlyInAnyOrder("2", "conflict");
            assertThat(context.getBean(Outbox.class).list().map(WriteStatus::key))
                    .containsExactly("2");
            assertThat(devnet.chain().documents(notes))
                    .extracting(Document::properties)
                    .containsExactly(Map.of("message", "placed"));

            MeterRegistry registry = context.getBean(MeterRegistry.class);
            assertThat(registry.get("evo4j.outbox.outcomes")
                            .tag("outcome", "committed")
                            .timer()
                            .count())
                    .isEqualTo(1);
            assertThat(registry.get("evo4j.client.nodes")
                            .tag("state", "healthy")
                            .gauge()
                            .value())
                    .isEqualTo(3);
            assertThat(registry.get("evo4j.client.attempts").timers()).isNotEmpty();
            assertThat(health(context, "evo4j").getStatus()).isEqualTo(Status.UP);
            assertThat(health(context, "evo4j").getDetails())
                    .containsEntry("height", devnet.chain().height());
        }
    }

    @Test
    void aWriteTakenDuringAnOutageSurvivesShutdown() {
        devnet.fault(Fault.UNREACHABLE, 1);
        PlatformClient client;
        try (ConfigurableApplicationContext context = start("evo4j.health.timeout=100ms")) {
            client = context.getBean(PlatformClient.class);
            context.getBean(Shop.class).order("1", note("later"), false);
            assertThat(health(context, "evo4j").getStatus()).isEqualTo(Status.DOWN);
            assertThat(health(context, "evo4jOutbox").getStatus().getCode()).isIn("UP", "PAUSED");
            assertThat(health(context, "evo4jOutbox").getDetails()).containsEntry("queued", 1L);
            assertThat(context.getBeanFactory().getDependenciesForBean("evo4jOutbox"))
                    .contains("dataSource", "evo4jClient");
        }
        assertThatThrownBy(client::latestBlock).isInstanceOf(CancelledException.class);

        devnet.clearFaults();
        try (ConfigurableApplicationContext context = start()) {
            context.getBean(Outbox.class).handle("1").orElseThrow().outcome().orElseThrow();
        }
        assertThat(devnet.chain().documents(notes)).hasSize(1);
    }

    @Test
    void aTransactionThatCannotBeJoinedIsRefused(@TempDir Path folder) {
        try (ConfigurableApplicationContext context = start("evo4j.outbox.sqlite=" + folder.resolve("outbox.db"))) {
            assertThatThrownBy(() -> context.getBean(Shop.class).order("1", note("a"), false))
                    .hasMessageContaining("rollback would not stop");
            context.getBean(Outbox.class).submit("1", note("outside")).outcome().orElseThrow();
        }
    }
}
