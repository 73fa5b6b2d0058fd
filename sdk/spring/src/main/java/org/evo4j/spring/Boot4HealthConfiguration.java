package org.evo4j.spring;

import java.util.function.Supplier;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The network and the outbox have an indicator each, since an application can go on taking writes without the network. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
final class Boot4HealthConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "evo4jHealthIndicator")
    @ConditionalOnEnabledHealthIndicator("evo4j")
    HealthIndicator evo4jHealthIndicator(PlatformClient client, Evo4jProperties properties) {
        return indicator(new NetworkHealth(client, properties.health().timeout())::report);
    }

    @Bean
    @ConditionalOnMissingBean(name = "evo4jOutboxHealthIndicator")
    @ConditionalOnEnabledHealthIndicator("evo4j-outbox")
    @ConditionalOnBooleanProperty(name = "evo4j.outbox.enabled", matchIfMissing = true)
    HealthIndicator evo4jOutboxHealthIndicator(Outbox outbox) {
        return indicator(new OutboxHealth(outbox)::report);
    }

    private static HealthIndicator indicator(Supplier<HealthReport> check) {
        return () -> {
            HealthReport report = check.get();
            return Health.status(report.status()).withDetails(report.details()).build();
        };
    }
}
