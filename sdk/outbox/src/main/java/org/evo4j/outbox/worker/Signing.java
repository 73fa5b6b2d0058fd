package org.evo4j.outbox.worker;

import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.ValidationException;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a row its bytes. They are stored before anything is done with them. */
final class Signing {
    private static final Logger LOG = LoggerFactory.getLogger(Signing.class);

    private final Step step;

    Signing(Step step) {
        this.step = step;
    }

    /** Signs rows again under the nonce that they have, where their settlement asks for it. */
    void renew() {
        for (Row row : step.sending()) {
            if (step.next(row) instanceof Next.NeedsNewBytes need) {
                Settlement settlement = step.settlement(row);
                int fee = row.latest().userFeeIncrease() + (need.raiseFee() ? 1 : 0);
                Optional<SignedTransition> bytes = Optional.empty();
                try {
                    if (!need.raiseFee() || fee <= highestFee(row)) {
                        bytes = signAgain(row, () -> again(row), fee, highestFee(row));
                    }
                    bytes.ifPresent(signed -> step.save(List.of(row.launched(signed, step.nonces.nonces()))));
                } catch (LanePaused trouble) {
                    step.session.tell(settlement, new Event.Signed(Optional.empty()));
                    throw trouble;
                }
                step.session.tell(settlement, new Event.Signed(bytes));
            }
        }
    }

    /** Sends a held row again, with bytes that nodes have not refused if it can have any. */
    void sendAgain(Row row) {
        launch(List.of(withNewBytes(row, () -> again(row))));
    }

    /** An edit is drafted afresh, since the writes before it may have been retried too. So is one of several steps. */
    Row signRetried(Row row) {
        if (row.damage().isPresent()) {
            return Conclusions.unreadable(row, true, row.damage().get());
        }
        if (row.intent().isSigned()
                || !step.canSign()
                || (Kinds.idSource(row.latest()) != IdSource.EXISTING
                        && row.steps().isEmpty())) {
            return withNewBytes(row, () -> again(row));
        }
        try {
            requireWritable();
            UnsignedWrite fresh = new Checking(step, List.of(row)).check(row, true);
            return withNewBytes(row, () -> fresh);
        } catch (RefusedException e) {
            return row.with(Phase.REFUSED, Progress.NONE.withError(Optional.of(e.error())));
        } catch (RuntimeException e) {
            return row.with(
                    Phase.STUCK, Progress.NONE.withProblem(describeOrThrow(e) + "; its earlier bytes could still run"));
        }
    }

    /** A new attempt may always take one more fee step, so that no number of them wears a write out. */
    private Row withNewBytes(Row row, Supplier<UnsignedWrite> write) {
        int fee = row.latest().userFeeIncrease();
        return row.launched(
                signAgain(row, write, fee, Math.max(highestFee(row), fee + 1)).orElse(row.latest()),
                step.nonces.nonces());
    }

    private UnsignedWrite again(Row row) {
        return Kinds.of(row.latest())
                .again(row.latest(), step.session.context(row.intent().options()));
    }

    private Optional<SignedTransition> signAgain(Row row, Supplier<UnsignedWrite> write, int fee, int highestFee) {
        if (!row.intent().canBeSignedAgain() || !step.canSign()) {
            return Optional.empty();
        }
        requireWritable();
        try {
            return sign(write.get(), row.intent().options().withUserFeeIncrease(fee), row.nonce(), highestFee);
        } catch (RuntimeException e) {
            LOG.warn(
                    "Could not sign {} again, so its bytes are sent as they are: {}", row.latest(), describeOrThrow(e));
            return Optional.empty();
        }
    }

    /** Signs a row under the lowest free nonce that gives it bytes of its own, and takes that nonce. */
    Optional<Row> signFirst(Row row, Checking checking, Payments payments, TokenHolds holds, Deque<Long> free) {
        if (row.damage().isPresent()) {
            return Optional.of(row.with(
                    Phase.PARKED, row.progress().withProblem(row.damage().get())));
        }
        try {
            UnsignedWrite write = checking.check(row, row.attempt().count() == 0);
            step.blockProofs.require(row);
            holds.requireCovered(write);
            // Before it waits for a nonce, or it could hold up the very update that adds its key.
            withKey(write, row.intent().options(), free.getFirst(), () -> {
                step.session.requireKey(write, step.author(), row.intent().options());
                return true;
            });
            List<Long> allowed = payments.noncesFor(write, free);
            if (allowed.isEmpty() || !payments.covers(write)) {
                return Optional.empty();
            }
            for (long nonce : allowed) {
                Optional<SignedTransition> signed = sign(write, row.intent().options(), nonce, highestFee(row));
                if (signed.isPresent()) {
                    free.remove(nonce);
                    payments.signed(write, nonce);
                    holds.signed(write);
                    return Optional.of(row.launched(signed.get(), step.nonces.nonces()));
                }
            }
            return Optional.empty();
        } catch (RuntimeException e) {
            Progress stopped = row.progress().withProblem(describeOrThrow(e));
            if (e instanceof RefusedException refused) {
                return holds.hold(row, refused.error())
                        ? Optional.empty()
                        : Optional.of(row.with(Phase.FAILED, stopped.withError(Optional.of(refused.error()))));
            }
            return Optional.of(row.with(
                    e instanceof ValidationException || e instanceof DecodeException ? Phase.FAILED : Phase.PARKED,
                    stopped));
        }
    }

    void launch(List<Row> changes) {
        step.save(changes);
        changes.stream().filter(row -> row.phase() == Phase.SENDING).forEach(row -> step.track(row, false));
    }

    private int highestFee(Row row) {
        return Math.min(
                0xffff,
                row.intent().options().userFeeIncrease()
                        + step.context.settings().maxFeeIncrease());
    }

    /** Two rows must never have the same bytes, or one run would count for both. */
    private Optional<SignedTransition> sign(UnsignedWrite write, WriteOptions options, long nonce, int highestFee) {
        Set<Bytes> taken = step.isShared(nonce) ? step.queries.hashesUnder(nonce) : Set.of();
        int steps = Math.max(0, highestFee - options.userFeeIncrease());
        return withKey(
                write,
                options,
                nonce,
                () -> step.session.sign(
                        write, step.author(), options, nonce, steps, signed -> taken.contains(signed.hash())));
    }

    /** Throws {@link LanePaused} for a failure that the author's other writes would meet too. */
    private <T> T withKey(UnsignedWrite write, WriteOptions options, long nonce, Supplier<T> use) {
        try {
            return use.get();
        } catch (SigningException e) {
            if (e.getCause() != null) {
                throw new LanePaused(
                        LanePause.Reason.SIGNER_FAILING,
                        e.getCause() instanceof TimeoutException
                                ? "the signer does not answer in time"
                                : e.getMessage());
            }
            if (options.keyId().isPresent() || step.session.holdsWeakerKey(write, step.author(), nonce)) {
                throw e;
            }
            throw new LanePaused(LanePause.Reason.NO_KEY, e.getMessage());
        } catch (RefusedException e) {
            throw e.error().kind() == ErrorKind.IDENTITY_NOT_FOUND
                    ? new LanePaused(LanePause.Reason.NO_KEY, e.getMessage())
                    : e;
        }
    }

    void requireWritable() {
        try {
            step.session.requireWritable();
        } catch (UpgradeRequiredException strict) {
            throw UnknownProtocol.pause(step.nonces.protocol(), "the client is set to sign for known protocols only");
        }
    }

    private String describeOrThrow(RuntimeException failure) {
        return WriteFaults.describeOrThrow(failure, step.nonces.protocol());
    }
}
