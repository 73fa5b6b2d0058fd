package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.spi.Engine;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.Store;

/** What the steps of every lane share. */
public record WorkerContext(
        Engine engine,
        Store store,
        Map<Identifier, Author> authors,
        Duration lease,
        Duration stuckAfter,
        int maxFeeIncrease,
        Consumer<Row> announcer) {

    long now() {
        return engine.time().nanoTime();
    }
}
