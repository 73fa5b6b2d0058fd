package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.spi.Engine;
import org.evo4j.outbox.OutboxListener;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.Store;

/**
 * What the steps of every lane share.
 *
 * @param announcer is told each row that a worker has stored
 * @param listener is told of pauses
 */
public record WorkerContext(
        Engine engine,
        Store store,
        Map<Identifier, Author> authors,
        Settings settings,
        WorkerThreads threads,
        BlockWatch blocks,
        Balances balances,
        UnknownProtocol unknownProtocol,
        DevnetWatch devnet,
        Consumer<Row> announcer,
        OutboxListener listener) {

    /** As the builder describes them. */
    public record Settings(
            Duration lease, Duration stuckAfter, Duration signerTimeout, Duration retention, int maxFeeIncrease) {}

    long now() {
        return engine.time().nanoTime();
    }

    Duration since(long started) {
        return Duration.ofNanos(now() - started);
    }
}
