package org.evo4j.spring;

import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Keeps the key, and URLs that may hold credentials, out of the actuator's endpoints even where those show values. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(SanitizingFunction.class)
final class SecretsConfiguration {
    private static final Pattern SECRET = Pattern.compile("evo4j(key|quorumservice|addresses\\d*)");

    @Bean
    SanitizingFunction evo4jSanitizingFunction() {
        return data -> SECRET.matcher(data.getKey().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
                        .matches()
                ? data.withSanitizedValue()
                : data;
    }
}
