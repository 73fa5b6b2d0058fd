package org.evo4j.testkit;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.evo4j.value.Json;

/** A way in which a node misbehaves. Each touches only the calls that it makes sense for. Later releases may add faults. */
public enum Fault {
    /** A broadcast is applied and its answer lost: the caller gets a timeout or a gateway error. */
    LOSE_REPLY(Rpc.BROADCAST),
    /** A broadcast is acknowledged, then discarded. */
    DROP(Rpc.BROADCAST),
    /** As {@link #DROP}, but the hash stays in the node's cache, so that node never takes these bytes again. */
    DROP_AND_CACHE(Rpc.BROADCAST),
    /**
     * A broadcast is acknowledged, and passed on with a byte added. Up to protocol 13 it then runs under another hash;
     * later it is dropped.
     */
    ALTER_HASH(Rpc.BROADCAST),
    /** The node has lost the hash from its cache, so bytes that already ran are refused for their nonce. */
    FORGET(Rpc.BROADCAST),
    /** Bytes sent before get an answer that does not say what became of them. */
    VAGUE_DUPLICATE(Rpc.BROADCAST),
    /** A broadcast is refused with a made-up consensus error, yet passed on to the other nodes. */
    REFUSE_AND_RELAY(Rpc.BROADCAST),
    /** A broadcast is discarded, or a wait ended, with a made-up consensus error. A status has a made-up height or result. */
    FALSE_ERROR(Rpc.BROADCAST, Rpc.WAIT, Rpc.TRANSITION_STATUS),
    /** A wait ends at once with the node's own timeout error, whatever became of the transition. */
    WAIT_TIMEOUT(Rpc.WAIT),
    /** A wait for a successful transition ends with neither a proof nor an error. */
    NO_PROOF(Rpc.WAIT),
    /** The call is refused as over the rate limit. */
    THROTTLE,
    /** The call is served from one to three blocks ago. */
    LAG,
    /** The answer's proof is damaged or forged. */
    BAD_PROOF,
    /** The answer holds a sound proof of something else. */
    WRONG_ANSWER,
    /** The answer's proof names a quorum that does not exist. */
    UNKNOWN_QUORUM,
    /** The call fails as unavailable before it reaches the node. */
    UNREACHABLE,
    /** The call is neither served nor answered. */
    SILENT,
    /**
     * A query is answered from its first document, whatever its cursor says.
     *
     * @since 0.2.0
     */
    IGNORE_CURSOR(Rpc.DOCUMENTS),
    /**
     * An owner's successes in a block are given as failures, and its failures as successes, with made-up paths.
     *
     * @since 0.2.0
     */
    FORGED_PATH(Rpc.OWNER_TRANSACTIONS),
    /**
     * Each transition in a block is given another one's result, or a made-up result if all are alike.
     *
     * @since 0.2.0
     */
    OTHER_RESULT(Rpc.OWNER_TRANSACTIONS, Rpc.BLOCKS),
    /**
     * One transition is left out of a block's list. An answer about one owner verifies all the same.
     *
     * @since 0.2.0
     */
    INCOMPLETE_LIST(Rpc.OWNER_TRANSACTIONS, Rpc.BLOCKS),
    /**
     * The status lookup knows no transition. Waits are not affected.
     *
     * @since 0.2.0
     */
    NO_INDEX(Rpc.TRANSITION_STATUS),
    /**
     * The node's software is older, and has neither the status lookup nor the calls that prove blocks.
     *
     * @since 0.2.0
     */
    NO_BLOCK_PROOFS(Rpc.TRANSITION_STATUS, Rpc.OWNER_TRANSACTIONS, Rpc.BLOCKS);

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable
    private final Set<Rpc> only;

    Fault(Rpc... only) {
        this.only = Set.of(only);
    }

    /** Returns the fault with this {@linkplain #label() label}. */
    public static Fault named(String label) {
        return Arrays.stream(values())
                .filter(fault -> fault.label().equals(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no fault '" + Json.printable(label)
                        + "'; the faults are "
                        + Arrays.stream(values()).map(Fault::label).collect(Collectors.joining(", "))));
    }

    /** Returns the name that the command line uses, such as {@code lose-reply}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean touches(Rpc rpc) {
        if (this == BAD_PROOF || this == WRONG_ANSWER || this == UNKNOWN_QUORUM) {
            return rpc.isProved();
        }
        return only.isEmpty() || only.contains(rpc);
    }
}
