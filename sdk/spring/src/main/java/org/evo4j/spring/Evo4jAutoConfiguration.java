package org.evo4j.spring;

import java.nio.file.Path;
import java.sql.Connection;
import java.util.Optional;
import javax.sql.DataSource;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.signing.Signer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/** Defines the network, client, author and outbox, each unless the application has its own. */
@AutoConfiguration(
        afterName = {
            "org.springframework.boot.actuate.autoconfigure.metrics.CompositeMeterRegistryAutoConfiguration",
            "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration"
        })
@EnableConfigurationProperties(Evo4jProperties.class)
@Import({
    MetricsConfiguration.class,
    Boot3HealthConfiguration.class,
    Boot4HealthConfiguration.class,
    SecretsConfiguration.class
})
public final class Evo4jAutoConfiguration {
    Evo4jAutoConfiguration() {}

    @Bean
    static TransactionWatch evo4jTransactionWatch() {
        return new TransactionWatch();
    }

    @Bean
    CallbackBeans evo4jCallbackBeans(ApplicationContext context) {
        return new CallbackBeans(context);
    }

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
            CallbackBeans callbacks,
            ObjectProvider<ClientCustomizer> customizers) {
        ClientBuilder builder =
                PlatformClient.builder(network).retryPolicy(properties.retry().toPolicy());
        if (properties.blockReceipts()) {
            builder.blockReceipts();
        }
        if (properties.strictProtocol()) {
            builder.strictProtocol();
        }
        builder.observer(callbacks.observer());
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return builder.build();
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnProperty("evo4j.identity")
    Author evo4jAuthor(Evo4jProperties properties, ObjectProvider<Signer> signer) {
        return properties.toAuthor(signer.getIfAvailable());
    }

    /** It is never lazy, since it has stored writes to resume. */
    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    @ConditionalOnBooleanProperty(name = "evo4j.outbox.enabled", matchIfMissing = true)
    Outbox evo4jOutbox(
            PlatformClient client,
            ConfigurableListableBeanFactory beans,
            Evo4jProperties properties,
            ObjectProvider<Author> authors,
            CallbackBeans callbacks,
            ObjectProvider<OutboxCustomizer> customizers) {
        Evo4jProperties.Store store = properties.outbox();
        OutboxBuilder builder = Outbox.builder(client);
        if (store.sqlite() != null) {
            builder.sqlite(Path.of(store.sqlite())).joining(Transactions::refuse);
        } else {
            DataSource pool = Transactions.poolOf(dataSource(beans, store.dataSource()));
            Routing routing = new Routing(pool);
            builder.jdbc(pool).joining(() -> {
                Optional<Connection> transaction = Transactions.current(pool);
                routing.requireHome();
                return transaction;
            });
        }
        store.applyTo(builder);
        for (Author author : authors) {
            builder.author(author);
            if (store.soleWriter()) {
                builder.soleWriterOf(author.id());
            }
        }
        builder.listeners(callbacks::listeners);
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return builder.open();
    }

    private static DataSource dataSource(ConfigurableListableBeanFactory beans, @Nullable String named) {
        String name;
        try {
            name = named != null
                    ? named
                    : beans.resolveNamedBean(DataSource.class).getBeanName();
        } catch (NoUniqueBeanDefinitionException e) {
            throw new IllegalStateException(
                    "set evo4j.outbox.data-source to the DataSource of your transactions, one of "
                            + e.getBeanNamesFound(),
                    e);
        } catch (NoSuchBeanDefinitionException e) {
            throw new IllegalStateException(
                    "the outbox needs a DataSource or evo4j.outbox.sqlite; to do without, set evo4j.outbox.enabled=false",
                    e);
        }
        // The outbox must close first.
        beans.registerDependentBean(name, "evo4jOutbox");
        return beans.getBean(name, DataSource.class);
    }
}
