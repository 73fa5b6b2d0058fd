package org.evo4j.spring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.Evo4jException;
import org.evo4j.outbox.IdentityBalance;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxStats;

/** Up while the outbox's database answers and no lane is paused. */
final class OutboxHealth {
    /** Neither down nor out of service: a paused outbox still takes writes, and a restart would cure nothing. */
    private static final String PAUSED = "PAUSED";

    private final Outbox outbox;

    OutboxHealth(Outbox outbox) {
        this.outbox = outbox;
    }

    HealthReport report() {
        try {
            OutboxStats stats = outbox.stats();
            List<LanePause> pauses = outbox.pauses();
            Map<String, Object> details = new LinkedHashMap<>();
            details.put("queued", stats.queued());
            details.put("inFlight", stats.inFlight());
            details.put("parked", stats.parked());
            details.put("oldestPendingSeconds", stats.oldestPending().toSeconds());
            details.put("pauses", pauses.stream().map(LanePause::toMap).toList());
            details.put(
                    "lowBalances",
                    outbox.balances().stream()
                            .filter(IdentityBalance::low)
                            .map(OutboxHealth::describe)
                            .toList());
            stats.lastFailure().ifPresent(failure -> details.put("lastFailure", failure));
            return new HealthReport(pauses.isEmpty() ? HealthReport.UP : PAUSED, details);
        } catch (Evo4jException e) {
            return new HealthReport(HealthReport.DOWN, Map.of("error", HealthReport.describe(e)));
        }
    }

    private static Map<String, Object> describe(IdentityBalance balance) {
        return Map.of("identityId", balance.identityId().toString(), "credits", balance.credits());
    }
}
