package org.evo4j.testkit.junit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test a fresh {@link Devnet}, and closes it afterwards. A test and its {@code @BeforeEach} methods may take
 * the {@code Devnet}, its {@code Network} and its first {@code TestIdentity} as parameters. On a method, it replaces the
 * class's annotation. For other settings, register a {@link DevnetExtension}.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@ExtendWith(DevnetExtension.class)
public @interface WithDevnet {
    /** Returns the number of nodes. */
    int nodes() default 3;

    /** Returns the protocol version, or 0 for the newest. */
    int protocol() default 0;

    /** Returns the seed from which ids and faults follow. */
    long seed() default 1;

    /** Returns the class path resource of a contract in JSON, to start with in place of the {@code note} one. */
    String contract() default "";

    /** Returns the faults that every node has. */
    Fault[] faults() default {};

    /** Returns the share of calls that each of those faults hits. */
    double faultRate() default 0.2;
}
