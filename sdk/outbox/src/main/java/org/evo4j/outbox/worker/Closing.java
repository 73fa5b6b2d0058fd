package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.kind.Intent;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.kind.document.DocumentDeleteKind;
import org.evo4j.kind.funds.NonceClosers;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.IntentCodec;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes the nonce of a write that is no longer sent, with a small write of the outbox's own. For a document that is the delete
 * of one that does not exist, which nodes charge for. For a payment it is one of the {@link NonceClosers}.
 */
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
        boolean heldUp = payments.isShortOfNonces()
                || (free.isEmpty()
                        && step.load.ready()
                        && !step.unsettledPayments().isEmpty());
        boolean still = step.rows().isEmpty() && step.load.queued().isEmpty() && !step.hasChanged();
        if (!still || !(abandoned || heldUp) || step.lane.contractId().isPresent()) {
            return;
        }
        NonceState nonces = step.nonces.nonces();
        long nonce = step.lane.isOfAddress()
                ? nonces.tip() + 1
                : Math.min(payments.lastSafeNonce(), nonces.highestAccepted());
        boolean mayTake = step.lane.isOfAddress()
                ? step.isShared(nonce) || free.contains(nonce)
                : payments.isUntouched(nonce) || (step.isShared(nonce) && !step.isOfAPayment(nonce));
        if (mayTake) {
            close(step, "of-" + step.lane, nonce);
        }
    }

    private void close(Step step, String purpose, long nonce) {
        String key = Row.OWN_KEY_PREFIX + "close-nonce-" + nonce + "-" + purpose;
        List<Row> closers = step.context.store().find(List.of(key));
        if (closers.isEmpty()) {
            submit(step, key, nonce);
        } else if (closers.get(0).phase() == Phase.REFUSED || closers.get(0).phase() == Phase.STUCK) {
            Row closer = closers.get(0);
            // After the first few tries, each waits longer than the last.
            int waits = Math.max(1, 30 * (closer.versions().size() - MOST_VERSIONS + 1));
            long since = closerStoppedAt.computeIfAbsent(closer.seq(), any -> step.context.now());
            if (step.context.since(since).compareTo(RETRY_AFTER.multipliedBy(waits)) >= 0) {
                step.save(List.of(closer.with(Phase.RESIGN, Progress.NONE)));
                closerStoppedAt.remove(closer.seq());
                idleSince.remove(closer.nonce());
            }
        }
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

    private static Optional<SignedTransition> sign(Step step, long nonce) {
        WriteContext context = step.session.context(WriteOptions.defaults());
        BiFunction<UnsignedWrite, WriteOptions, Optional<SignedTransition>> signing =
                (write, options) -> step.session.sign(write, step.author(), options, nonce, 0, any -> false);
        if (step.lane.isOfAddress()) {
            return signing.apply(NonceClosers.ofAddress(context), context.options());
        }
        if (step.lane.contractId().isPresent()) {
            return step.lane
                    .contractId()
                    .flatMap(context.state()::contract)
                    .flatMap(contract -> DocumentDeleteKind.ofNothing(contract, context))
                    .flatMap(write -> signing.apply(write, context.options()));
        }
        // The key that receives the credits also signs, which shows that they stay within reach.
        for (IdentityKey key : context.state()
                .identity(step.lane.ownerId())
                .map(Identity::publicKeys)
                .orElse(List.of())) {
            try {
                if (KeyRule.forPayments()
                        .objection(key, step.context.engine().time().now())
                        .isEmpty()) {
                    return signing.apply(
                            NonceClosers.ofIdentity(key, context),
                            context.options().withKey(key));
                }
            } catch (SigningException e) {
                LOG.debug("Key {} cannot close a nonce: {}", key.id(), e.getMessage());
            }
        }
        return Optional.empty();
    }

    private void submit(Step step, String key, long nonce) {
        try {
            sign(step, nonce).ifPresent(signed -> {
                step.context.store().submit(Map.of(key, IntentCodec.ofSigned(Intent.CLOSER, signed)));
                idleSince.keySet().removeIf(waiting -> step.isOfAPayment(waiting));
            });
        } catch (RuntimeException e) {
            LOG.debug(
                    "Nonce {} stays open until another write takes it: {}",
                    nonce,
                    WriteFaults.describeOrThrow(e, step.nonces.protocol()));
        }
    }
}
