package org.evo4j.outbox;

import java.util.Optional;
import org.evo4j.client.settle.Finding;
import org.evo4j.kind.Intent;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.value.Json;

/** What a person's decision does to a row. Each throws {@link IllegalStateException} for a row that it does not fit. */
final class Decisions {
    private Decisions() {}

    static Row retry(Row row) {
        return switch (row.phase()) {
            case REFUSED, STUCK, UNCLOSED ->
                row.with(Phase.RESIGN, Progress.NONE.withError(row.progress().error()));
            case PARKED, REJECTED, FAILED -> {
                if (!row.intent().isSigned()) {
                    yield row.restarted();
                }
                if (row.progress().finding().isPresent()) {
                    throw refusal(
                            row,
                            "its bytes were signed elsewhere and can never run again; submit a new write under a new key");
                }
                yield row.with(Phase.QUEUED, Progress.NONE);
            }
            default -> throw refusal(row, "only a parked, rejected or failed write can be retried");
        };
    }

    /** Whether the write can no longer run, and is not proved to have failed. A retry could then repeat it. */
    static boolean isUndecided(Row row) {
        return row.progress().finding().filter(finding -> !finding.isFailure()).isPresent();
    }

    static Row abandon(Row row) {
        Progress kept = row.progress().withError(Optional.empty());
        if (row.intent().kind().equals(Intent.CLOSER) && !row.phase().isFinished() && row.phase() != Phase.DISMISSED) {
            return row.with(Phase.DISMISSED, kept); // it does nothing, so it may as well run
        }
        return switch (row.phase()) {
            case COMMITTED -> throw refusal(row, "it cannot be undone");
            case REJECTED, FAILED, ABANDONED, ABANDONING, DISMISSED -> row;
            case UNCLOSED ->
                row.with(Phase.DISMISSED, kept.withProblem("it could still run, until another write takes its nonce"));
            case SENDING, RESIGN, REFUSED, STUCK -> row.with(Phase.ABANDONING, kept);
            case HELD ->
                kept.finding().isPresent()
                        ? row.with(Phase.ABANDONED, row.progress())
                        : row.with(Phase.ABANDONING, kept);
            // Whoever signed the bytes may have sent them too.
            case NEW, WAITING, QUEUED, PARKED ->
                row.with(
                        row.intent().isSigned() && kept.finding().isEmpty() ? Phase.ABANDONING : Phase.ABANDONED, kept);
        };
    }

    /** A person's word is no proof, so a write that is recorded to have run accounts for no nonce. */
    static Row record(Row row, boolean ran) {
        if (row.phase() != Phase.PARKED || !isUndecided(row)) {
            throw refusal(row, "only a parked write that cannot run any more, and may have run, takes a person's word");
        }
        return ran
                ? row.with(
                        Phase.COMMITTED,
                        row.progress().withError(Optional.empty()).withProblem("a person recorded that it ran"))
                : row.with(
                        Phase.FAILED,
                        Progress.of(Finding.NONCE_SPENT, Optional.empty())
                                .withProblem("a person recorded that it did not run"));
    }

    private static IllegalStateException refusal(Row row, String reason) {
        return new IllegalStateException(
                "write '" + Json.printable(row.key()) + "' is " + row.phase().state() + ": " + reason);
    }
}
