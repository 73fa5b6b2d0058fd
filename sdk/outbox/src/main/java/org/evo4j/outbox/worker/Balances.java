package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.Identifier;
import org.evo4j.outbox.IdentityBalance;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the credits of the identities that are writing, and warns when they get low. */
public final class Balances {
    private static final Logger LOG = LoggerFactory.getLogger(Balances.class);
    private static final Duration READ_EVERY = Duration.ofSeconds(30);

    private record Reading(IdentityBalance balance, long at) {}

    private final Map<Identifier, Reading> readings = new ConcurrentHashMap<>();
    private final long low;

    public Balances(long low) {
        this.low = low;
    }

    public List<IdentityBalance> all() {
        return readings.values().stream()
                .map(Reading::balance)
                .sorted(Comparator.comparing(balance -> balance.identityId().toString()))
                .toList();
    }

    /** Signed bytes can come from any number of identities, so only the authors' are followed. */
    void readIfDue(Step step) {
        Reading last = readings.get(step.lane.ownerId());
        if (isFollowed(step) && (last == null || step.context.since(last.at()).compareTo(READ_EVERY) >= 0)) {
            read(step);
        }
    }

    /** An address is often meant to end nearly empty. */
    private static boolean isFollowed(Step step) {
        return step.canSign() && !step.lane.isOfAddress();
    }

    long read(Step step) {
        long credits = step.session.balance();
        if (isFollowed(step)) {
            IdentityBalance balance = new IdentityBalance(step.lane.ownerId(), credits, credits < low);
            Reading last = readings.put(balance.identityId(), new Reading(balance, step.context.now()));
            if (balance.low() && (last == null || !last.balance().low())) {
                LOG.warn(
                        "Identity {} has only {} credits left; top it up before its writes pause",
                        balance.identityId(),
                        credits);
            }
            step.context.listener().onBalance(balance);
        }
        return credits;
    }
}
