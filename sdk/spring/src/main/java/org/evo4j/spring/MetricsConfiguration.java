package org.evo4j.spring;

import io.micrometer.core.instrument.MeterRegistry;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.metrics.ClientMetrics;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.metrics.OutboxMetrics;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Reports to the application's Micrometer registry, if it has one. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterRegistry.class)
@ConditionalOnBean(MeterRegistry.class)
final class MetricsConfiguration {
    @Bean
    ClientMetrics evo4jClientMetrics(MeterRegistry registry) {
        return new ClientMetrics(registry);
    }

    @Bean
    OutboxMetrics evo4jOutboxMetrics(MeterRegistry registry) {
        return new OutboxMetrics(registry);
    }

    @Bean
    SmartInitializingSingleton evo4jGauges(
            ClientMetrics clientMetrics,
            OutboxMetrics outboxMetrics,
            ObjectProvider<PlatformClient> client,
            ObjectProvider<Outbox> outbox) {
        return () -> {
            client.ifUnique(clientMetrics::watch);
            outbox.ifUnique(outboxMetrics::watch);
        };
    }
}
