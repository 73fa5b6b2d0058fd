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
        LATE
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
        return new Refusal(Stage.UNPAID, ConsensusError.of(kind, fields), false);
    }

    static Refusal early(ErrorKind kind, @Nullable Object... fields) {
        return new Refusal(Stage.EARLY, ConsensusError.of(kind, fields), true);
    }

    static Refusal late(ErrorKind kind, @Nullable Object... fields) {
        return new Refusal(Stage.LATE, ConsensusError.of(kind, fields), true);
    }

    /** For an error whose serialized form is not known, so that it is sent as a code and a message. */
    static Refusal byCode(Stage stage, int code, String message) {
        return new Refusal(stage, ConsensusError.reported(code, new byte[0], message), stage != Stage.UNPAID);
    }

    Refusal spendingNonce(boolean spends) {
        return new Refusal(stage, error, spends);
    }
}
