package org.evo4j.testkit.chain;

import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.jspecify.annotations.Nullable;

/** Stops a transition, and says what that costs. */
public final class Refusal extends RuntimeException {
    /** Where a failure surfaces. */
    enum Stage {
        /** Refused at broadcast. If first met in a block, dropped with its nonce unused. */
        UNPAID,
        /** Refused at broadcast. If first met in a block, paid for. */
        EARLY,
        /** Accepted at broadcast, and paid for in a block. */
        LATE,
        /** Accepted at broadcast, and dropped in a block with its nonce unused. */
        DROPPED;

        boolean isPaid() {
            return this == EARLY || this == LATE;
        }

        boolean isAdmitted() {
            return this == LATE || this == DROPPED;
        }
    }

    final Stage stage;
    final transient ConsensusError error;
    final boolean spendsNonce;

    Refusal(Stage stage, ConsensusError error, boolean spendsNonce) {
        super(null, null, false, false);
        this.stage = stage;
        this.error = error;
        this.spendsNonce = spendsNonce;
    }

    static Refusal unpaid(ErrorKind kind, @Nullable Object... fields) {
        return at(Stage.UNPAID, kind, fields);
    }

    static Refusal early(ErrorKind kind, @Nullable Object... fields) {
        return at(Stage.EARLY, kind, fields);
    }

    static Refusal late(ErrorKind kind, @Nullable Object... fields) {
        return at(Stage.LATE, kind, fields);
    }

    static Refusal at(Stage stage, ErrorKind kind, @Nullable Object... fields) {
        return new Refusal(stage, ConsensusError.of(kind, fields), stage.isPaid());
    }

    /** For an error whose serialized form is not known, so that it is sent as a code and a message. */
    static Refusal byCode(Stage stage, int code, String message) {
        return new Refusal(stage, ConsensusError.reported(code, new byte[0], message), stage.isPaid());
    }

    Refusal spendingNonce(boolean spends) {
        return new Refusal(stage, error, spends);
    }
}
