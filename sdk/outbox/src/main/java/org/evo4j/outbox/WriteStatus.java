package org.evo4j.outbox;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;

/** What the outbox knew of one write at one moment. Immutable. */
public final class WriteStatus {
    private final Row row;

    WriteStatus(Row row) {
        this.row = row;
    }

    /** Returns the key that it was submitted under. */
    public String key() {
        return row.key();
    }

    /** Returns where it stands. */
    public WriteState state() {
        return row.phase().state();
    }

    /** Returns the outcome. There is none while it is pending, or if it ended before it was signed. */
    public Optional<Outcome> outcome() {
        Progress progress = row.progress();
        return state().isPending()
                ? Optional.empty()
                : row.shownVersion().flatMap(signed -> switch (row.phase()) {
                    case COMMITTED -> Optional.of(new Outcome.Committed(signed, progress.height(), Optional.empty()));
                    case REFUSED, REJECTED ->
                        progress.error()
                                .map(error -> new Outcome.Rejected(signed, error, row.phase() == Phase.REJECTED));
                    case STUCK ->
                        Optional.of(
                                new Outcome.Pending(signed, progress.problem().orElse("stuck")));
                    default -> progress.finding().map(finding -> finding.unsuccessful(signed, progress.error()));
                });
    }

    /** Returns the id of its document. A create's is given only once it is committed, since until then it can change. */
    public Optional<Identifier> documentId() {
        return row.settledDocumentId();
    }

    /** Returns every version that was signed, oldest first. At most one takes effect. */
    public List<SignedTransition> transitions() {
        return row.versions();
    }

    /** Returns the error that nodes reported, or would have if it had been sent. */
    public Optional<ConsensusError> error() {
        return row.progress().error();
    }

    /** Returns in words why it is parked, failed or held up. */
    public Optional<String> problem() {
        return row.progress().problem().or(row::damage).or(() -> error().map(ConsensusError::message));
    }

    /** Returns when it was submitted. */
    public Instant submittedAt() {
        return row.submittedAt();
    }

    @Override
    public String toString() {
        return "'" + Json.printable(key()) + "' is " + state()
                + problem().map(problem -> ": " + problem).orElse("");
    }
}
