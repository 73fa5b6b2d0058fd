package org.evo4j.client;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proof.Inclusion;
import org.evo4j.transition.SignedTransition;

/** What is known of a write, which is all versions of it that were signed under one nonce. Only proofs make it committed or failed: silence, a timeout or the word of nodes never does. */
public sealed interface Outcome {
    /** Returns the write, to resume with or to look up. */
    SignedTransition transition();

    /** Returns the error that a node reported for it. */
    default Optional<ConsensusError> reportedError() {
        return Optional.empty();
    }

    /**
     * Returns the proof that a block holds the write, as one that ran or as a paid failure. From protocol 15 it is there for
     * payments, for paid failures and for writes that the state does not decide, if nodes served it.
     *
     * @see ClientBuilder#blockReceipts()
     * @since 0.2.0
     */
    default Optional<Receipt> blockReceipt() {
        return (this instanceof Committed committed
                        ? committed.receipt()
                        : reportedError().flatMap(error -> error.proof(Receipt.class)))
                .filter(receipt -> receipt.inclusion().isPresent());
    }

    /**
     * Returns the block, result and fee that the {@link #blockReceipt()} proves.
     *
     * @since 0.2.0
     */
    default Optional<Inclusion> inclusion() {
        return blockReceipt().flatMap(Receipt::inclusion);
    }

    /** Whether the bytes can no longer take effect, or already have, so that waiting again is pointless. */
    default boolean isFinal() {
        return true;
    }

    /** Returns the kind of outcome in lower case, as the command prints it. */
    default String label() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /**
     * Returns its members in JSON, as {@code evo4j wait} prints them.
     *
     * @since 0.2.0
     */
    @JsonValue
    default Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("hash", transition().hash().toHex());
        map.put("outcome", label());
        Kinds.find(transition()).ifPresent(kind -> map.putAll(kind.names(transition())));
        reportedError().ifPresent(error -> {
            map.put("code", error.code());
            map.put("message", error.message());
        });
        if (this instanceof Committed committed) {
            map.put("height", committed.height());
            if (committed.mayAwaitOthers()) {
                map.put("stage", committed.stage().label());
            }
        } else if (this instanceof Rejected rejected) {
            map.put("nonceSpent", rejected.nonceSpent());
        } else if (this instanceof Failed failed) {
            map.put("cause", failed.cause().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        } else if (this instanceof Pending pending) {
            map.put("message", pending.detail());
        }
        inclusion().ifPresent(block -> {
            map.put("height", block.height());
            map.put("fee", block.fee());
        });
        return Collections.unmodifiableMap(map);
    }

    /**
     * Returns this if it is committed.
     *
     * @throws NotCommittedException carrying this outcome otherwise
     */
    default Committed orElseThrow() {
        if (this instanceof Committed committed) {
            return committed;
        }
        throw new NotCommittedException(this);
    }

    /**
     * A version of the write ran. Either a block is proved to hold it, or the state holds something that only it could have made, or the state is as it leaves it, its nonce is closed, and nodes do not dispute it.
     *
     * @param transition the version that ran
     * @param height a block at which the state showed it; it ran then or earlier. It is 0 if only a person's word says so
     * @param receipt the proof, which can be checked offline. There is none if proofs are off, or if the document has
     *     changed again since
     */
    record Committed(SignedTransition transition, long height, Optional<Receipt> receipt) implements Outcome {
        /** Returns the id of the document that was written. That of an {@code indexOnly} document addresses nothing. */
        public Identifier documentId() {
            return transition.documentId();
        }

        /**
         * Returns what remained at that block: whether a group's action has run, or how the vote on a contested name stands.
         * The receipt says that, so without one it is {@link Stage#UNKNOWN}. Any other write is {@link Stage#COMPLETE}.
         *
         * @since 0.2.0
         */
        public Stage stage() {
            return mayAwaitOthers() ? receipt.map(Receipt::stage).orElse(Stage.UNKNOWN) : Stage.COMPLETE;
        }

        private boolean mayAwaitOthers() {
            return Kinds.find(transition)
                    .filter(kind -> kind.mayAwaitOthers(transition))
                    .isPresent();
        }

        @Override
        public String toString() {
            return transition + " is committed at or before height " + height
                    + (mayAwaitOthers() ? " (" + stage().label() + ")" : "");
        }
    }

    /**
     * Three nodes, or all, report an error that proofs neither confirm nor contradict.
     *
     * @param transition the write
     * @param error the nodes' report
     * @param nonceSpent whether the nonce is proved closed. If not, <b>the bytes could yet run</b>: fix the cause and retry with {@link PlatformClient#prepareRetry}, so that at most one version does. If it is closed, the bytes cannot run any more, and only the nodes' word says that they did not
     */
    record Rejected(SignedTransition transition, ConsensusError error, boolean nonceSpent) implements Outcome {
        @Override
        public Optional<ConsensusError> reportedError() {
            return Optional.of(error);
        }

        @Override
        public boolean isFinal() {
            return nonceSpent;
        }

        @Override
        public String toString() {
            return transition + " is rejected: " + error
                    + (nonceSpent ? "" : "; retry only under its nonce " + transition.nonce() + ", with prepareRetry");
        }
    }

    /**
     * It is proved that no version of the write ran or ever will. It can be prepared afresh.
     *
     * @param transition the write
     * @param cause what the proofs show
     * @param reportedError the reason that a node gave, if any did
     */
    record Failed(SignedTransition transition, Cause cause, Optional<ConsensusError> reportedError) implements Outcome {
        /** What the proofs show. */
        public enum Cause {
            /** The nonce went to another transition, or to this one as a paid failure. */
            NONCE_SPENT,
            /** Later writes moved the window past the unused nonce. */
            NONCE_SKIPPED,
            /** Another write made this revision of the document or version of the contract, or disabled the keys that signed this payment. */
            CONFLICT
        }

        @Override
        public String toString() {
            return transition + " failed for good (" + cause + ")"
                    + reportedError.map(error -> ": " + error).orElse("");
        }
    }

    /**
     * Nothing was settled by the deadline, or the wait was interrupted. Send the same bytes or wait again; do not prepare
     * again.
     *
     * @param transition the write
     * @param detail what was last seen
     */
    record Pending(SignedTransition transition, String detail) implements Outcome {
        @Override
        public boolean isFinal() {
            return false;
        }

        @Override
        public String toString() {
            return transition + " is pending (" + detail + "); send the same bytes or wait again";
        }
    }

    /**
     * The bytes cannot run again, and the state no longer shows whether they did. A person decides.
     *
     * @param transition the write
     */
    record Undecidable(SignedTransition transition) implements Outcome {
        @Override
        public String toString() {
            return transition + " cannot run again, and the state no longer shows whether it did";
        }
    }
}
