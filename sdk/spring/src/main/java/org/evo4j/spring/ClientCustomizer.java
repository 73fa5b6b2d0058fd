package org.evo4j.spring;

import org.evo4j.client.ClientBuilder;

/** A bean that changes the client's settings after the properties have been applied. */
@FunctionalInterface
public interface ClientCustomizer {
    /** Changes the builder. */
    void customize(ClientBuilder builder);
}
