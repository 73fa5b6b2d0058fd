package org.evo4j.verify;

import org.evo4j.Bytes;
import org.evo4j.proof.BlockInfo;

/**
 * An answer that is proved.
 *
 * @param root the state's root hash
 * @param quorumKey the key that the block's signature holds under
 */
public record Verified<T>(T value, Bytes root, BlockInfo block, int quorumType, Bytes quorumKey) {}
