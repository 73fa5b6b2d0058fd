package org.evo4j.block;

import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proof.Inclusion;

/**
 * Bytes that a block holds, and their result. They need not be of a kind that evo4j can decode.
 *
 * @param code 0 for success
 * @param fee in credits
 */
public record ProvedTransition(Bytes bytes, int code, long fee) {
    public Bytes hash() {
        return Bytes.of(Hashes.sha256(bytes.toArray()));
    }

    public Inclusion in(BlockInfo block) {
        return new Inclusion(block.height(), block.time(), code, fee);
    }
}
