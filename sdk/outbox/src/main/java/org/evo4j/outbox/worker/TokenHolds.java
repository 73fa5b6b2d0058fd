package org.evo4j.outbox.worker;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.TokenUse;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Row;

/**
 * Which token writes one step must hold back, since nodes would charge for their failure. A short balance, a pause or a
 * freeze holds back only the writes that spend that token, so that the mint or the resume that mends it can pass them.
 */
final class TokenHolds {
    private final Step step;
    private final List<TokenUse> inFlight = new ArrayList<>();
    private final Map<Identifier, Optional<LanePaused>> held = new LinkedHashMap<>();

    TokenHolds(Step step) {
        this.step = step;
        step.sending().forEach(row -> row.tokenUse().ifPresent(inFlight::add));
    }

    static boolean isCause(LanePause.Reason reason) {
        return reason == LanePause.Reason.NO_TOKENS
                || reason == LanePause.Reason.TOKEN_PAUSED
                || reason == LanePause.Reason.TOKEN_FROZEN;
    }

    /** The pause that an error calls for, if it concerns all that spend a token and not only this row. */
    static Optional<LanePause.Reason> causeOf(Row row, ConsensusError error) {
        if (row.tokenUse().filter(use -> use.debit() > 0).isEmpty()) {
            return Optional.empty();
        }
        return switch (error.kind()) {
            case IDENTITY_DOES_NOT_HAVE_ENOUGH_TOKEN_BALANCE -> Optional.of(LanePause.Reason.NO_TOKENS);
            case TOKEN_IS_PAUSED -> Optional.of(LanePause.Reason.TOKEN_PAUSED);
            case IDENTITY_TOKEN_ACCOUNT_FROZEN -> {
                Identifier author = row.intent().lane().ownerId();
                yield author.equals(error.fields().getOrDefault("identityId", author))
                        ? Optional.of(LanePause.Reason.TOKEN_FROZEN)
                        : Optional.empty();
            }
            default -> Optional.empty();
        };
    }

    /** The tokens that nothing more may spend in this step. */
    Set<Identifier> tokens() {
        return Set.copyOf(held.keySet());
    }

    /** What to tell of them. A balance that is short only beside what is in flight may have been counted twice. */
    Optional<LanePaused> trouble() {
        return held.values().stream().flatMap(Optional::stream).findFirst();
    }

    /** Whether a row, and so all behind it, must wait for a write that is in flight. */
    boolean mustWait(Row row) {
        return row.tokenUse()
                .filter(use -> inFlight.stream().anyMatch(use::excludes))
                .isPresent();
    }

    /** Throws {@link RefusedException} unless the balance covers a write beside all that is in flight. */
    void requireCovered(UnsignedWrite write) {
        write.token().filter(use -> use.debit() > 0).ifPresent(use -> {
            Identifier owner = step.lane.ownerId();
            long needed = inFlight.stream()
                    .mapToLong(other -> other.debitOf(use.tokenId()))
                    .reduce(Unsigned.plus(use.debit(), sentDirectly(use)), Unsigned::plus);
            long balance = step.session
                    .context(WriteOptions.defaults())
                    .state()
                    .tokens()
                    .balance(use.tokenId(), owner);
            if (balance < needed) {
                throw new RefusedException(use.shortfall(owner, needed, balance));
            }
        });
    }

    /** Holds a row's token back if that is what a refusal calls for, and returns whether it is. */
    boolean hold(Row row, ConsensusError refusal) {
        Optional<LanePause.Reason> cause = causeOf(row, refusal);
        cause.ifPresent(reason -> {
            TokenUse use = row.tokenUse().orElseThrow();
            boolean mayPass = reason == LanePause.Reason.NO_TOKENS
                    && (sentDirectly(use) > 0
                            || inFlight.stream()
                                    .anyMatch(other -> other.tokenId().equals(use.tokenId())));
            held.put(
                    use.tokenId(),
                    mayPass ? Optional.empty() : Optional.of(new LanePaused(reason, describe(reason, use, refusal))));
        });
        return cause.isPresent();
    }

    void signed(UnsignedWrite write) {
        write.token().ifPresent(inFlight::add);
    }

    private long sentDirectly(TokenUse use) {
        return step.context.engine().tokensInFlightBeside(step.lane, step.context.store(), use.tokenId());
    }

    private static String describe(LanePause.Reason reason, TokenUse use, ConsensusError refusal) {
        String token = "token " + use.tokenId();
        return switch (reason) {
            case NO_TOKENS ->
                "the identity has " + refusal.fields().get("balance") + " units of " + token
                        + ", and its next payment needs " + use.debit() + "; top it up, or abandon that payment";
            case TOKEN_PAUSED -> token + " is paused; its payments go on once it is resumed";
            default -> "the identity's balance of " + token + " is frozen; its payments go on once it is unfrozen";
        };
    }
}
