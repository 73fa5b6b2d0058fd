package org.evo4j.spring;

import com.zaxxer.hikari.HikariDataSource;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import javax.sql.DataSource;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.AfterEach;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** An application of the starter alone, on a devnet and H2. */
abstract class StarterScene {
    final Devnet devnet = Devnet.builder().blockTime(Duration.ofMillis(20)).start();
    final HikariDataSource database = newDatabase();
    final ApplicationContextRunner application = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(Evo4jAutoConfiguration.class))
            .withBean(Network.class, devnet::network)
            .withBean(
                    Author.class,
                    () -> new Author(devnet.identity(0).id(), devnet.identity(0).signer()))
            .withBean("orders", DataSource.class, () -> database);

    static HikariDataSource newDatabase() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID());
        return pool;
    }

    @AfterEach
    void stopDevnet() {
        devnet.close();
    }

    Write note(String message) {
        return Write.create(devnet.contract()
                .documentType("note")
                .newDocument(devnet.identity(0).id(), Map.of("message", message)));
    }
}
