package org.evo4j.spring.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.evo4j.spring.Evo4jAutoConfiguration;
import org.evo4j.testkit.Fault;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;

/**
 * Gives a Spring Boot test a simulated network, a funded identity and an empty outbox, in place of the application's own.
 * The test can inject the {@link org.evo4j.testkit.Devnet}. Tests that share an application context share all three.
 *
 * <p>The application's {@code Network}, {@code Author} and {@code Signer} beans are replaced, unless their {@code @Bean}
 * method takes the {@code Devnet}. The properties {@code evo4j.identity} and {@code evo4j.devnet.contract-id} hold the ids.
 *
 * @since 0.2.0
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@ImportAutoConfiguration(Evo4jAutoConfiguration.class)
public @interface AutoConfigureDevnet {
    /** Returns the class path resource of a contract in JSON, to start with in place of the {@code note} one. It keeps any id. */
    String contract() default "";

    /** Returns the protocol version, or 0 for the newest. */
    int protocol() default 0;

    /** Returns the faults that every node has. */
    Fault[] faults() default {};

    /** Returns the share of calls that each of those faults hits. */
    double faultRate() default 0.2;
}
