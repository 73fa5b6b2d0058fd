package org.evo4j.client.settle;

import org.evo4j.consensus.ConsensusError;

/** What a node said to a broadcast. */
public sealed interface BroadcastReply {
    /** It acknowledged the bytes. */
    record Accepted() implements BroadcastReply {}

    record InMempool() implements BroadcastReply {}

    record InBlock() implements BroadcastReply {}

    /** It has seen the bytes and will not look at them again, without saying what became of them. */
    record Cached() implements BroadcastReply {}

    /** It says that the nonce is closed, as it does for a write's own success once it has forgotten the hash. */
    record NonceClosed() implements BroadcastReply {}

    record Refused(ConsensusError error) implements BroadcastReply {}

    /** The call failed. The bytes may have arrived. */
    record Unanswered() implements BroadcastReply {}
}
