package org.evo4j.client;

import org.evo4j.Bytes;
import org.evo4j.consensus.ConsensusError;

/** What nodes said on receiving a write. None of these is proved, so follow each with a wait. */
public sealed interface Broadcast {
    /** Returns the write's hash. */
    Bytes hash();

    /** A node acknowledged the bytes. It may still drop them. */
    record Accepted(Bytes hash) implements Broadcast {}

    /** A node has seen the bytes, or their nonce is spent. They may have succeeded. */
    record AlreadyKnown(Bytes hash) implements Broadcast {}

    /** Three nodes, or all, refused the bytes. An earlier copy, or the same bytes later, could still run. */
    record Refused(Bytes hash, ConsensusError error) implements Broadcast {}
}
