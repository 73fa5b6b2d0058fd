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
        Delivery delivery = openForInput(terminal, network, client, authors, soleWriters);
        StoreOptions.closeAtExit(delivery.outbox());
        return delivery;
    }

    /** Ctrl-C leaves this outbox open for the input's count, after which the command closes it. */
    Delivery openForInput(
            Terminal terminal,
            NetworkOptions network,
            PlatformClient client,
            List<Author> authors,
            List<Author> soleWriters) {
        boolean isNew = !store.exists();
        OutboxBuilder builder = store.builder(client);
        authors.forEach(builder::author);
        soleWriters.forEach(author -> builder.soleWriterOf(author.id()));
        Outbox outbox = builder.open();
        if (isNew) {
            // A mistyped path would otherwise repeat every write unnoticed.
            terminal.warn("made the new outbox " + store.location + ", which knows of no earlier write");
        }
        KnownNetwork.remember(outbox, network);
        return new Delivery(
                terminal,
                outbox,
                id -> authors.stream().anyMatch(author -> author.id().equals(id)),
                timeout);
    }
}
