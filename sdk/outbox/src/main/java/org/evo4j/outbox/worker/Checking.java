package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Kind;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.store.Row;
import org.evo4j.write.WriteRequest;

/** Checks a step's queued rows against the proved state, so that no fee is paid for a write that is bound to fail. */
final class Checking {
    private final Step step;
    private final Map<Long, Intent> intents = new HashMap<>();
    private boolean caughtUp;

    Checking(Step step, List<Row> rows) {
        this.step = step;
        for (Row row : rows) {
            Intent intent = row.intent();
            Optional<Row> naming = intent.earlierKey().flatMap(any -> naming(row));
            Optional<Identifier> id =
                    intent.earlierKey().isPresent() ? naming.flatMap(Row::settledDocumentId) : intent.documentId();
            Intent targeted = intent.withTarget(id, intent.earlierKey());
            intents.put(
                    row.seq(),
                    naming.flatMap(Row::shownVersion)
                            .map(bytes -> row.kind().after(targeted, bytes))
                            .orElse(targeted));
            id.flatMap(known ->
                            step.lane.contractId().map(contract -> new StateKey(contract, intent.typeName(), known)))
                    .ifPresent(step.session::expect);
        }
    }

    /**
     * Checks one row.
     *
     * @param afresh whether to draft it from its intent, rather than keep it as it was last signed
     * @throws ValidationException if it breaks a rule
     * @throws RefusedException if the state rules it out
     */
    UnsignedWrite check(Row row, boolean afresh) {
        try {
            return attempt(row, afresh);
        } catch (RefusedException | ValidationException e) {
            boolean onlyWaits = e instanceof RefusedException refused
                    && TokenHolds.causeOf(row, refused.error()).isPresent();
            if (caughtUp || onlyWaits) {
                throw e;
            }
            // This ends the write, so it must not rest on a node that is behind, or on a cached contract.
            caughtUp = true;
            step.session.catchUp();
            return attempt(row, afresh);
        }
    }

    private UnsignedWrite attempt(Row row, boolean afresh) {
        Intent intent = requireNonNull(intents.get(row.seq()));
        if (intent.isSigned()) {
            throw invalid("its nonce, " + Long.toUnsignedString(row.nonce()) + ", can never be used");
        }
        if (intent.earlierKey().isPresent() && intent.documentId().isEmpty()) {
            throw invalid("the write '" + intent.earlierKey().get() + "' that names its document has not committed");
        }

        WriteContext context = step.session.context(intent.options());
        UnsignedWrite fresh = restore(Kinds.named(intent.kind()), intent, context);
        if (afresh || row.steps().isPresent()) {
            return fresh;
        }
        Kind<?> kind = Kinds.of(row.latest());
        // After a lost nonce the write stays as first signed, so that a rival's change is never overwritten.
        if (kind.idSource(row.latest()) == IdSource.EXISTING
                && kind.compare(row.latest(), context.state(), false).standing() != TargetState.Standing.READY) {
            throw invalid("another write made this revision");
        }
        return kind.again(row.latest(), context);
    }

    private static <R extends WriteRequest> UnsignedWrite restore(
            RequestKind<R> kind, Intent intent, WriteContext context) {
        return kind.check(kind.restore(intent, context.state()), context);
    }

    /** Follows a row's earlier keys back to a write that knows its document. */
    private Optional<Row> naming(Row row) {
        Row current = row;
        while (current.documentId().isEmpty() && current.intent().earlierKey().isPresent()) {
            long seq = current.seq();
            Optional<Row> earlier = step
                    .context
                    .store()
                    .find(List.of(current.intent().earlierKey().get()))
                    .stream()
                    .filter(older -> older.seq() < seq)
                    .findFirst();
            if (earlier.isEmpty()) {
                return Optional.empty();
            }
            current = earlier.get();
        }
        return Optional.of(current);
    }

    private static ValidationException invalid(String rule) {
        return new ValidationException("write", List.of(new Violation("", rule)));
    }
}
