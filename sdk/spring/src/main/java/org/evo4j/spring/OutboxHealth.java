package org.evo4j.spring;

import java.util.List;
import java.util.Map;
import org.evo4j.Evo4jException;
import org.evo4j.outbox.IdentityBalance;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxStats;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;

/** Up while the outbox's database answers and no lane is paused. */
final class OutboxHealth implements HealthIndicator {
    /** Neither down nor out of service: a paused outbox still takes writes, and a restart would cure nothing. */
    private static final Status PAUSED = new Status("PAUSED");

    private final Outbox outbox;

    OutboxHealth(Outbox outbox) {
        this.outbox = outbox;
    }

    @Override
    public Health health() {
        try {
            OutboxStats stats = outbox.stats();
            List<LanePause> pauses = outbox.pauses();
            Health.Builder health = Health.status(pauses.isEmpty() ? Status.UP : PAUSED)
                    .withDetail("queued", stats.queued())
                    .withDetail("inFlight", stats.inFlight())
                    .withDetail("parked", stats.parked())
                    .withDetail("oldestPendingSeconds", stats.oldestPending().toSeconds())
                    .withDetail("pauses", pauses.stream().map(LanePause::toMap).toList())
                    .withDetail(
                            "lowBalances",
                            outbox.balances().stream()
                                    .filter(IdentityBalance::low)
                                    .map(OutboxHealth::describe)
                                    .toList());
            stats.lastFailure().ifPresent(failure -> health.withDetail("lastFailure", failure));
            return health.build();
        } catch (Evo4jException e) {
            return Health.down(e).build();
        }
    }

    private static Map<String, Object> describe(IdentityBalance balance) {
        return Map.of("identityId", balance.identityId().toString(), "credits", balance.credits());
    }
}
