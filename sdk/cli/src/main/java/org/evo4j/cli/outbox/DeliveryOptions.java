package org.evo4j.cli.outbox;

import java.util.List;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import picocli.CommandLine.Mixin;

/** The options of a command that delivers through an outbox. */
public final class DeliveryOptions {
    @Mixin
    StoreOptions store;

    @Mixin
    TimeoutOption timeout;

    public Delivery open(
            Terminal terminal,
            NetworkOptions network,
            PlatformClient client,
            List<Author> authors,
            List<Author> soleWriters) {
        OutboxBuilder builder = store.builder(client);
        authors.forEach(builder::author);
        soleWriters.forEach(author -> builder.soleWriterOf(author.id()));
        Outbox outbox = StoreOptions.open(builder);
        KnownNetwork.remember(outbox, network);
        return new Delivery(
                terminal,
                outbox,
                id -> authors.stream().anyMatch(author -> author.id().equals(id)),
                timeout);
    }
}
