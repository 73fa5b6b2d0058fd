package org.evo4j.verify;

import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.proof.BlockInfo;

/**
 * An answer that is proved.
 *
 * @param root the state's root hash
 * @param quorumKey the key that the block's signature holds under
 */
public record Verified<T>(T value, Bytes root, BlockInfo block, int quorumType, Bytes quorumKey) {
    /** Returns the same proof with something that follows from its value. */
    public <R> Verified<R> map(Function<T, R> derive) {
        return new Verified<>(derive.apply(value), root, block, quorumType, quorumKey);
    }
}
