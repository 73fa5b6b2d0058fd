package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.kind.Intent;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.IntentCodec;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when to close the nonce of a write that is no longer sent, with one of the outbox's own {@link Closers}. */
final class Closing {
    private static final Logger LOG = LoggerFactory.getLogger(Closing.class);

    /** How long nothing may be sent under an abandoned write's nonce before the write is parked. */
    private static final Duration PARK_AFTER = Duration.ofSeconds(30);

    private static final Duration RETRY_AFTER = Duration.ofSeconds(10);
    private static final int MOST_VERSIONS = 3;

    /** Since when nothing has been sent under each nonce that should close. */
    private final Map<Long, Long> idleSince = new HashMap<>();

    /** Since when each closer that nodes did not run has waited to be sent again, by its {@code seq}. */
    private final Map<Long, Long> closerStoppedAt = new HashMap<>();

    /** Parks the abandoned writes whose nonce nothing is closing, so that an abandon always ends. */
    void parkUnclosed(Step step) {
        List<Long> idle = wanted(step)
                .filter(nonce ->
                        step.sending().stream().noneMatch(row -> row.nonce() == nonce || step.isOfAPayment(nonce)))
                .toList();
        idleSince.keySet().retainAll(idle);
        idle.forEach(nonce -> idleSince.putIfAbsent(nonce, step.context.now()));
        for (long nonce : step.load.watched(Phase.ABANDONING)) {
            List<Row> rows = idle.contains(nonce) ? step.queries.under(nonce, Phase.ABANDONING) : List.of();
            rows.forEach(row -> row.live().forEach(step.session::endHold));
            if (isIdleFor(step, nonce, PARK_AFTER)) {
                step.save(rows.stream().map(Conclusions::unclosed).toList());
            }
        }
    }

    /** Closes those of these free nonces that abandoned writes have. */
    void close(Step step, Collection<Long> free) {
        // A contract create or a key update has nothing as cheap, so its nonce waits for the next such write.
        for (long nonce : wanted(step)
                .filter(open -> free.contains(open) && step.lane.contractId().isPresent())
                .toList()) {
            Stream.of(Phase.UNCLOSED, Phase.ABANDONING)
                    .flatMap(phase -> step.queries.under(nonce, phase).stream())
                    .findFirst()
                    .ifPresent(row -> close(step, "of-write-" + row.seq(), nonce));
        }
    }

    /**
     * Once nothing else is being sent, ends the lowest payment if it is abandoned, or holds up those behind it. An identity's tip
     * is brought to where that payment's nonce reads as skipped, in two steps if it is too far. An address has only its next nonce.
     */
    void closePayments(Step step, Payments payments, Collection<Long> free) {
        boolean abandoned = wanted(step).anyMatch(nonce -> step.isOfAPayment(nonce));
        boolean still = step.rows().isEmpty() && step.load.queued().isEmpty() && !step.hasChanged();
        if (!still || !(abandoned || isHeldUp(step, payments, free))) {
            return;
        }
        NonceState nonces = step.nonces.nonces();
        long nonce = step.lane.isOfAddress()
                ? nonces.tip() + 1
                : Math.min(payments.lastSafeNonce(), nonces.highestAccepted());
        // What the client has prepared keeps its nonce until that hold lapses.
        step.holdNonces();
        if ((step.lane.isOfAddress() || !step.isOfAPayment(nonce)) && step.session.take(step.context.store(), nonce)) {
            Optional<String> trouble = close(step, "of-" + step.lane, nonce);
            if (trouble.isPresent() && isHeldUp(step, payments, free)) {
                throw new LanePaused(
                        LanePause.Reason.NONCES_BLOCKED,
                        "payments that are no longer sent keep every usable nonce, and " + trouble.get());
            }
        }
    }

    private static boolean isHeldUp(Step step, Payments payments, Collection<Long> free) {
        if (!free.isEmpty()) {
            return payments.isShortOfNonces();
        }
        return step.queries.readyUnsigned(1, List.of()).stream()
                .anyMatch(next -> next.bindsNonce() || !step.unsettledPayments().isEmpty());
    }

    /** Returns why nothing is being sent for it, if that is so. */
    private Optional<String> close(Step step, String purpose, long nonce) {
        String key = Row.OWN_KEY_PREFIX + "close-nonce-" + nonce + "-" + purpose;
        Optional<Row> closer = step.context.store().find(List.of(key)).stream().findFirst();
        if (closer.isEmpty()) {
            return submit(step, key, nonce);
        }
        if (!mustGoAgain(step, closer.get())) {
            return Optional.empty();
        }
        Row row = closer.get();
        long since = closerStoppedAt.computeIfAbsent(row.seq(), any -> step.context.now());
        if (step.context.since(since).compareTo(pauseAfter(row.versions().size())) < 0) {
            return Optional.of("the write '" + key + "' that frees them has not run"
                    + row.progress().error().map(error -> " (" + error + ")").orElse("") + "; it will be sent again");
        }
        step.save(List.of(row.with(Phase.RESIGN, Progress.NONE)));
        closerStoppedAt.remove(row.seq());
        idleSince.remove(row.nonce());
        return Optional.empty();
    }

    /** Each try adds a version, so they thin out. */
    private static Duration pauseAfter(int versions) {
        return RETRY_AFTER.multipliedBy(versions < MOST_VERSIONS ? 1 : 4L * (versions - MOST_VERSIONS + 1));
    }

    /** Any later document closes a nonce, but a payment's lane would wait for ever on a closer that a person has abandoned. */
    private static boolean mustGoAgain(Step step, Row closer) {
        return closer.phase() == Phase.REFUSED
                || closer.phase() == Phase.STUCK
                || (closer.phase() == Phase.DISMISSED
                        && (step.lane.contractId().isEmpty() || closer.key().endsWith(step.lane.toString())));
    }

    private boolean isIdleFor(Step step, long nonce, Duration duration) {
        return step.context
                        .since(idleSince.getOrDefault(nonce, step.context.now()))
                        .compareTo(duration)
                >= 0;
    }

    private static Stream<Long> wanted(Step step) {
        return Stream.of(Phase.ABANDONING, Phase.UNCLOSED)
                .flatMap(phase -> step.load.watched(phase).stream())
                .filter(step.nonces::isOpen)
                .distinct();
    }

    private Optional<String> submit(Step step, String key, long nonce) {
        try {
            Optional<SignedTransition> signed = Closers.sign(step, nonce);
            if (signed.isEmpty()) {
                return Optional.of("the signer has no key for a write that frees them");
            }
            step.context.store().submit(Map.of(key, IntentCodec.ofSigned(Intent.CLOSER, signed.get())));
            idleSince.keySet().removeIf(step::isOfAPayment);
            return Optional.empty();
        } catch (RuntimeException e) {
            String cause = WriteFaults.describeOrThrow(e, step.nonces.protocol());
            LOG.debug("Nonce {} stays open until another write takes it: {}", nonce, cause);
            return Optional.of("no write that frees them can be signed: " + cause);
        }
    }
}
