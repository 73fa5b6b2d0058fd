package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.evo4j.Network;
import org.evo4j.client.spi.Engine;
import org.evo4j.outbox.OutboxException;
import org.evo4j.outbox.store.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Notices a devnet that has started over. It keeps its chain id and keys, so its proofs verify, but what the outbox has
 * stored is of a chain that is gone. Mainnet and testnet are never asked.
 */
public final class DevnetWatch {
    private static final long INTERVAL = Duration.ofMinutes(1).toNanos();

    private final Engine engine;
    private final Store store;
    private final boolean watches;
    private final ReentrantLock asking = new ReentrantLock();
    private volatile Finding finding = Finding.UNKNOWN;
    private volatile boolean submitted;
    private volatile @Nullable Long unstoredGenesis;
    private long nextAsk;

    private enum Finding {
        UNKNOWN,
        SAME_CHAIN,
        OTHER_GENESIS,
        /** Lower than a block that was verified. It is the only sign for a database of 0.1.0, or on virtual time. */
        TOO_LOW
    }

    public DevnetWatch(Engine engine, Store store, Network network) {
        this.engine = engine;
        this.store = store;
        this.watches = !network.isPublic();
        this.nextAsk = engine.time().nanoTime();
    }

    /** An outbox that has delivered before asks at once, since its stored results are given out without the network. */
    public void checkAtOpen(boolean delivers) {
        if (store.verifiedHeight() > 0) {
            ask(false);
        }
        if (delivers && finding == Finding.OTHER_GENESIS) {
            requireSameChain();
        }
        problem().ifPresent(LoggerFactory.getLogger(DevnetWatch.class)::warn);
    }

    /** Whether what the outbox has stored is known to be of another chain. Its client must then learn nothing from it. */
    public boolean hasRestarted() {
        return finding == Finding.OTHER_GENESIS || finding == Finding.TOO_LOW;
    }

    public void requireSameChain() {
        submitted = true;
        problem().ifPresent(problem -> {
            throw new OutboxException(problem, null);
        });
    }

    /** Asks once a minute while writes are delivered, and at once when a lane first fails. */
    Optional<String> check(boolean delivers, boolean urgently) {
        if (delivers) {
            ask(urgently);
        }
        // Only a worker stores it, since on SQLite that can wait for the application's transaction.
        Long found = unstoredGenesis;
        if (found != null) {
            store.setGenesisMillis(found);
            unstoredGenesis = null;
        }
        return problem();
    }

    /** A submit that finds its key stored causes no delivery, and uses no network itself. */
    void checkIfSubmitted() {
        if (submitted && ask(false)) {
            submitted = false;
        }
    }

    private Optional<String> problem() {
        return hasRestarted()
                ? Optional.of("the devnet has started over since the outbox " + store.describe()
                        + " last used it, so its writes and results belong to a chain that is gone;"
                        + " use a new outbox, or delete this one's file or evo4j_ tables")
                : Optional.empty();
    }

    /** Returns whether it asked. */
    private boolean ask(boolean urgently) {
        if (!watches || !asking.tryLock()) {
            return false;
        }
        try {
            boolean due = urgently || engine.time().nanoTime() - nextAsk >= 0;
            if (due) {
                nextAsk = engine.time().nanoTime() + INTERVAL;
                long verified = store.verifiedHeight();
                engine.askForChain().ifPresent(chain -> finding = compare(chain, verified));
            }
            return due;
        } finally {
            asking.unlock();
        }
    }

    private Finding compare(Engine.Chain chain, long verified) {
        Optional<Long> genesis = store.genesisMillis();
        if (genesis.isPresent() && genesis.get() != chain.genesisMillis()) {
            return Finding.OTHER_GENESIS;
        } else if (chain.height() < verified) {
            return Finding.TOO_LOW;
        } else if (genesis.isEmpty()) {
            unstoredGenesis = chain.genesisMillis();
        }
        return Finding.SAME_CHAIN;
    }
}
