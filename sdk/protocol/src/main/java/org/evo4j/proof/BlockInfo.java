package org.evo4j.proof;

import java.time.Instant;
import org.evo4j.ProtocolVersion;

/**
 * The block whose state an answer shows. In a verified answer the quorum has signed every field.
 *
 * @param height the Platform block's height
 * @param coreHeight the height of the Dash Core block that it is locked to
 * @param time the block's time
 * @param protocol the protocol version that the block ran under
 * @param chainId the chain that it belongs to
 */
public record BlockInfo(long height, long coreHeight, Instant time, ProtocolVersion protocol, String chainId) {}
