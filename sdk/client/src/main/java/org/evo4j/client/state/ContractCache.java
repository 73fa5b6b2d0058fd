package org.evo4j.client.state;

import java.time.Duration;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.contract.DataContract;

/** The newest version that was read of each contract, and when to read it again. */
final class ContractCache {
    private static final int MOST_CONTRACTS = 200;
    private static final Duration FRESH_FOR = Duration.ofMinutes(5);
    private static final Duration BETWEEN_RENEWALS = Duration.ofSeconds(30);

    private record Entry(DataContract contract, long renewAt) {}

    private final LruCache<Identifier, Entry> entries = new LruCache<>(MOST_CONTRACTS);
    private final TimeSource time;

    ContractCache(TimeSource time) {
        this.time = time;
    }

    Optional<DataContract> get(Identifier id) {
        return entries.get(id).map(Entry::contract);
    }

    /** Whether the caller should read a contract again. Others are not told to for a while, in case that fails. */
    synchronized boolean claimRenewal(Identifier id) {
        Optional<Entry> due = entries.get(id).filter(entry -> time.nanoTime() - entry.renewAt() >= 0);
        due.ifPresent(entry -> entries.put(id, new Entry(entry.contract(), after(BETWEEN_RENEWALS))));
        return due.isPresent();
    }

    synchronized void put(DataContract read) {
        DataContract newest = get(read.id())
                .filter(known -> known.version() > read.version() || known.equals(read))
                .orElse(read);
        entries.put(read.id(), new Entry(newest, after(FRESH_FOR)));
    }

    synchronized void remove(Identifier id) {
        entries.remove(id);
    }

    private long after(Duration duration) {
        return time.nanoTime() + duration.toNanos();
    }
}
