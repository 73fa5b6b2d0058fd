package org.evo4j.spring;

import java.util.function.Supplier;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The same as {@link Boot4HealthConfiguration}, for the types of the same names that Spring Boot 3 has in other packages. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
final class Boot3HealthConfiguration {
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
