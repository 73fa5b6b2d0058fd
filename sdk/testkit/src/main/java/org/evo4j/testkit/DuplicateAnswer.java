package org.evo4j.testkit;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/** What nodes of different releases say about bytes that they have seen before. None of it means success. */
public enum DuplicateAnswer {
    /** {@code ALREADY_EXISTS}: the bytes are in this node's mempool. */
    IN_MEMPOOL,
    /** {@code ALREADY_EXISTS}: the bytes are in a block, perhaps as a paid failure. */
    IN_CHAIN,
    /** {@code ALREADY_EXISTS}: the hash is in the cache, and the node did not look further. */
    IN_CACHE,
    /** {@code INTERNAL}: the bytes are cached and valid, but neither in the mempool nor in a block. */
    PROCESSING_ERROR,
    /** The same, with {@code Internal error: } before the message. */
    PREFIXED_PROCESSING_ERROR,
    /** {@code INTERNAL} with code -32603: an older node passes on the consensus engine's complaint. */
    RPC_INTERNAL_ERROR,
    /** The same, with code -32000. */
    RPC_SERVER_ERROR;

    private static final String CACHED = "tx already exists in cache";
    private static final String PROCESSING = "State Transition processing error. Please report faulty state transition";

    StatusRuntimeException toException() {
        return switch (this) {
            case IN_MEMPOOL -> NodeErrors.of(Status.ALREADY_EXISTS, "state transition already in mempool");
            case IN_CHAIN -> NodeErrors.of(Status.ALREADY_EXISTS, "state transition already in chain");
            case IN_CACHE -> NodeErrors.of(Status.ALREADY_EXISTS, CACHED);
            case PROCESSING_ERROR -> NodeErrors.of(Status.INTERNAL, PROCESSING);
            case PREFIXED_PROCESSING_ERROR -> NodeErrors.of(Status.INTERNAL, "Internal error: " + PROCESSING);
            case RPC_INTERNAL_ERROR -> NodeErrors.relayed(-32603, CACHED);
            case RPC_SERVER_ERROR -> NodeErrors.relayed(-32000, CACHED);
        };
    }
}
