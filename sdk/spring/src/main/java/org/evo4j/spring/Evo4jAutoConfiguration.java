package org.evo4j.spring;

import java.nio.file.Path;
import java.util.Optional;
import javax.sql.DataSource;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.OutboxListener;
import org.evo4j.signing.Signer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Defines the network, client, author and outbox, each unless the application has its own. */
@AutoConfiguration(
        afterName = "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration")
@EnableConfigurationProperties(Evo4jProperties.class)
@Import({MetricsConfiguration.class, HealthConfiguration.class})
public final class Evo4jAutoConfiguration {
    Evo4jAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean({Network.class, PlatformClient.class})
    Network evo4jNetwork(Evo4jProperties properties) {
        return properties.toNetwork();
    }

    @Bean
    @ConditionalOnMissingBean
    PlatformClient evo4jClient(
            Network network,
            Evo4jProperties properties,
            ObjectProvider<ClientObserver> observers,
            ObjectProvider<ClientCustomizer> customizers) {
        ClientBuilder builder =
                PlatformClient.builder(network).retryPolicy(properties.retry().toPolicy());
        if (properties.strictProtocol()) {
            builder.strictProtocol();
        }
        observers.orderedStream().forEach(builder::observer);
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return builder.build();
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnProperty("evo4j.identity")
    Author evo4jAuthor(Evo4jProperties properties, ObjectProvider<Signer> signer) {
        return properties.toAuthor(signer.getIfAvailable());
    }

    /** The parameters make Spring close the outbox before the client and the data source. */
    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnBooleanProperty(name = "evo4j.outbox.enabled", matchIfMissing = true)
    Outbox evo4jOutbox(
            PlatformClient client,
            Optional<DataSource> dataSource,
            Evo4jProperties properties,
            ObjectProvider<Author> authors,
            ObjectProvider<OutboxListener> listeners,
            ObjectProvider<OutboxCustomizer> customizers) {
        Evo4jProperties.Store store = properties.outbox();
        OutboxBuilder builder = Outbox.builder(client);
        if (store.sqlite() != null) {
            builder.sqlite(Path.of(store.sqlite())).joining(Transactions::refuse);
        } else {
            DataSource pool = Transactions.poolOf(
                    dataSource.orElseThrow(
                            () -> new IllegalStateException(
                                    "the outbox needs a PostgreSQL DataSource or evo4j.outbox.sqlite; to do without, set evo4j.outbox.enabled=false")));
            builder.postgres(pool).joining(() -> Transactions.current(pool));
        }
        store.applyTo(builder);
        for (Author author : authors) {
            builder.author(author);
            if (store.soleWriter()) {
                builder.soleWriterOf(author.id());
            }
        }
        listeners.orderedStream().forEach(builder::listener);
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return builder.open();
    }
}
