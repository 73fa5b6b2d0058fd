package org.evo4j.spring;

import org.evo4j.outbox.OutboxBuilder;

/** A bean that changes the outbox's settings after the properties have been applied. */
@FunctionalInterface
public interface OutboxCustomizer {
    /** Changes the builder. */
    void customize(OutboxBuilder builder);
}
