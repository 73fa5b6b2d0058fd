package org.evo4j.cli.outbox;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.evo4j.Identifier;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.IdentityBalance;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.token.TokenOperation;

/**
 * Knows why writes are paused, and says when that changes or a balance gets low.
 *
 * <p>It polls. A listener would miss the pauses that another process began, and would take results that are meant for the
 * listeners of an application on the same database.
 */
final class PauseWatch {
    private static final Duration LOOK_EVERY = Duration.ofMillis(200);

    private final Terminal terminal;
    private final Outbox outbox;
    private final Predicate<Identifier> tellsOf;
    private final Set<Identifier> low = new HashSet<>();
    private Map<Lane, LanePause> pauses = Map.of();
    private long lookedAt = System.nanoTime() - LOOK_EVERY.toNanos();

    /** {@code tellsOf} picks the identities whose pauses are worth a message. */
    PauseWatch(Terminal terminal, Outbox outbox, Predicate<Identifier> tellsOf) {
        this.terminal = terminal;
        this.outbox = outbox;
        this.tellsOf = tellsOf;
    }

    /** Returns the pause that holds a write up. */
    Optional<LanePause> of(WriteStatus status) {
        lookIfDue();
        return Optional.ofNullable(pauses.get(new Lane(status.identityId(), status.contractId())))
                .filter(pause -> status.state().isPending() && holdsUp(pause, status.operation()));
    }

    /** A pause for a token's sake lets other writes go on, among them those that cure it. */
    private static boolean holdsUp(LanePause pause, String operation) {
        return switch (pause.reason()) {
            case NO_TOKENS, TOKEN_PAUSED, TOKEN_FROZEN ->
                operation.equals(TokenOperation.TRANSFER.label()) || operation.equals(TokenOperation.BURN.label());
            default -> true;
        };
    }

    boolean anyMatch(Predicate<LanePause> condition) {
        lookIfDue();
        return pauses.values().stream().anyMatch(condition);
    }

    void lookIfDue() {
        if (System.nanoTime() - lookedAt >= LOOK_EVERY.toNanos()) {
            look();
        }
    }

    void look() {
        Map<Lane, LanePause> before = pauses;
        pauses = new LinkedHashMap<>();
        outbox.pauses().forEach(pause -> pauses.put(new Lane(pause.identityId(), pause.contractId()), pause));
        lookedAt = System.nanoTime();
        before.forEach((lane, old) -> {
            if (!pauses.containsKey(lane)) {
                tell(
                        old,
                        "resumed: the writes of " + old.identityId()
                                + old.contractId().map(id -> " to " + id).orElse("") + " are no longer paused");
            }
        });
        pauses.forEach((lane, pause) -> {
            LanePause old = before.get(lane);
            if (old == null || old.reason() != pause.reason()) {
                tell(pause, pause.toString());
            }
        });
        outbox.balances().forEach(this::note);
    }

    private void tell(LanePause pause, String message) {
        if (tellsOf.test(pause.identityId())) {
            terminal.warn(message);
        }
    }

    private void note(IdentityBalance balance) {
        if (!balance.low()) {
            low.remove(balance.identityId());
        } else if (low.add(balance.identityId())) {
            terminal.warn("the balance of " + balance.identityId() + " is low, at " + balance.credits()
                    + " credits; top it up");
        }
    }
}
