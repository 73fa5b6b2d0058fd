package org.evo4j.cli.outbox;

import java.util.List;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.OutboxBuilder;
import picocli.CommandLine.Mixin;

/** The options of a command that delivers through an outbox. */
public final class DeliveryOptions {
    @Mixin
    StoreOptions store;

    @Mixin
    TimeoutOption timeout;

    public Delivery open(Terminal terminal, PlatformClient client, List<Author> authors, List<Author> soleWriters) {
        OutboxBuilder builder = store.builder(client);
        authors.forEach(builder::author);
        soleWriters.forEach(author -> builder.soleWriterOf(author.id()));
        return new Delivery(
                terminal,
                StoreOptions.open(builder),
                id -> authors.stream().anyMatch(author -> author.id().equals(id)),
                timeout);
    }
}
