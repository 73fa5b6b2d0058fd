package org.evo4j.outbox.courier;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.ValidationException;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.prepare.Draft;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.contract.Operation;
import org.evo4j.outbox.intent.Intent;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Signs what a step should send next. Bytes are stored before anything is done with them. */
final class Signing {
    private static final Logger LOG = LoggerFactory.getLogger(Signing.class);

    /** After this many answers without progress, nodes are taken to have cached the bytes and dropped them. */
    private static final int FRUITLESS_SENDS = 3;

    /** A slow signer must not run out the lease. */
    private static final long SIGNING_TIME = Duration.ofSeconds(3).toNanos();

    private final Step step;
    private final List<Row> changed = new ArrayList<>();

    Signing(Step step) {
        this.step = step;
    }

    /** Signs rows again under the nonce that they have, where their bytes cannot get through. */
    void renewStale() {
        for (Row row : step.sending()) {
            boolean canSign = step.author().isPresent() && row.intent().kind() != Intent.Kind.SIGNED;
            if (canSign && needsNewBytes(row)) {
                int fee = row.latest().transition().userFeeIncrease()
                        + (step.isOutdated(row.latest(), step.protocol()) ? 0 : 1);
                try {
                    changed.add(row.launched(
                            sign(row, Drafting.again(step, row), row.nonce(), Math.min(0xffff, fee)),
                            step.nonces.value()));
                } catch (SigningException | RefusedException | UpgradeRequiredException e) {
                    LOG.warn(
                            "Could not sign {} again, so its bytes are sent as they are: {}",
                            row.latest(),
                            e.getMessage());
                    step.flight(row).unsignable = true;
                }
            } else if (row.phase() == Phase.RESIGN) {
                changed.add(row.launched(row.latest(), step.nonces.value()));
            }
        }
        step.save(changed);
    }

    /** Fills the window with queued rows. */
    void launchQueued() {
        Window window = new Window(step);
        try {
            if (window.room() > 0) {
                step.lease.ready(true, window.room()).forEach(row -> admit(row, window));
            }
            if (step.author().isPresent()) {
                signQueued(window);
            }
        } finally {
            step.save(changed);
        }
        if (step.author().isPresent()) {
            step.inFlight().stream()
                    .filter(row ->
                            row.phase() == Phase.ABANDONING && !window.isHeld(row.nonce()) && window.fits(row.nonce()))
                    .forEach(this::close);
        }
    }

    private boolean needsNewBytes(Row row) {
        Flight flight = step.flight(row);
        Sends sends = flight.sends(row);
        if (flight.unsignable) {
            return false;
        }
        boolean affordable = row.latest().transition().userFeeIncrease()
                        - row.intent().options().userFeeIncrease()
                < step.shop.maxFeeIncrease();
        boolean cached = sends.fruitless() >= FRUITLESS_SENDS + row.live().size() - 1
                && !sends.isBeingRefused()
                && sends.isDue(step.shop.now(), step.nonces.value(), row.nonce());
        return step.isOutdated(row.latest(), step.protocol())
                || (affordable && (cached || row.phase() == Phase.RESIGN));
    }

    private void admit(Row row, Window window) {
        if (!step.isOpen(row.nonce()) || window.fits(row.nonce())) {
            changed.add(row.launched(row.latest(), step.nonces.value()));
            if (step.isOpen(row.nonce())) {
                window.hold(row.nonce());
            }
        } else if (step.inFlight().isEmpty()
                && changed.isEmpty()
                && row.submittedAt()
                        .plus(step.shop.stuckAfter())
                        .isBefore(step.nonces.block().time())) {
            changed.add(row.with(
                    Phase.STUCK,
                    Progress.NONE.withProblem("its nonce is beyond the window, which ends at "
                            + step.nonces.value().highestAccepted()
                            + "; submit the writes that were signed before it")));
        }
    }

    private void signQueued(Window window) {
        Deque<Long> free = new ArrayDeque<>(window.free());
        List<Row> rows = free.isEmpty() ? List.of() : step.lease.ready(false, free.size());
        if (rows.isEmpty()) {
            return;
        }
        step.protocol().requireWritable();
        step.engine
                .state()
                .freshness()
                .raiseFloor(step.lease.verifiedHeight()); // an earlier write may have been another worker's
        Drafting drafting = new Drafting(step, rows);
        long until = step.shop.now() + SIGNING_TIME;
        for (int i = 0; i < rows.size() && (i == 0 || step.shop.now() - until < 0); i++) {
            Row next = launch(rows.get(i), drafting, free.getFirst());
            changed.add(next);
            if (next.phase().isSending()) {
                window.hold(free.removeFirst());
            }
        }
    }

    private Row launch(Row row, Drafting drafting, long nonce) {
        try {
            return row.launched(
                    sign(row, drafting.draft(row), nonce, row.intent().options().userFeeIncrease()),
                    step.nonces.value());
        } catch (RefusedException e) {
            return row.with(
                    Phase.FAILED, row.progress().withError(e.error()).withProblem(String.valueOf(e.getMessage())));
        } catch (ValidationException | DecodeException e) {
            return row.with(Phase.FAILED, row.progress().withProblem(String.valueOf(e.getMessage())));
        } catch (SigningException e) {
            if (e.getCause() != null) {
                throw e; // the signer itself is down, which may pass
            }
            return row.with(Phase.PARKED, row.progress().withProblem(String.valueOf(e.getMessage())));
        }
    }

    private SignedTransition sign(Row row, Draft draft, long nonce, int fee) {
        Transition transition =
                Preparer.sized(draft, nonce, fee, step.protocol().requireWritable());
        return step.engine
                .preparer()
                .signer(
                        step.author().orElseThrow(),
                        draft.keyRule(),
                        row.intent().options(),
                        step.deadline())
                .sign(transition);
    }

    /** Spends an abandoned row's nonce on the delete of a document that does not exist, which nodes charge for. */
    private void close(Row row) {
        String key = Row.OWN_KEY_PREFIX + "close-nonce-" + row.nonce() + "-of-write-" + row.seq();
        if (step.lane.contractId().isEmpty()
                || !step.shop.store().find(List.of(key)).isEmpty()) {
            return;
        }
        step.engine.state().contract(step.lane.contractId().get(), step.deadline()).stream()
                .flatMap(contract -> contract.documentTypes().stream())
                .filter(type -> type.canBeDeleted()
                        && !type.indexOnly()
                        && type.tokenCost(Operation.DELETE).isEmpty()
                        && type.actionFee(Operation.DELETE).isEmpty())
                .findFirst()
                .ifPresent(type -> {
                    Identifier nothing = Identifier.of(step.engine
                            .preparer()
                            .entropy(WriteOptions.defaults())
                            .toArray());
                    Draft draft = Draft.ofDocument(
                            type,
                            step.lane.ownerId(),
                            nothing,
                            new DocumentAction.Delete(),
                            Optional.empty(),
                            Optional.empty());
                    step.shop
                            .store()
                            .submit(Map.of(key, Intent.ofSigned(Intent.Kind.CLOSER, sign(row, draft, row.nonce(), 0))));
                });
    }
}
