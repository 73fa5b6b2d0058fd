package org.evo4j.client.state;

import java.util.Optional;
import java.util.function.Function;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.SignedTransition;

/** A value as of one block. Unless proofs are off it is verified, and {@code receipt} can record its proof. */
public record Observed<T>(T value, BlockInfo block, Function<SignedTransition, Optional<Receipt>> receipt) {
    public long height() {
        return block.height();
    }

    public <R> Observed<R> map(Function<T, R> change) {
        return new Observed<>(change.apply(value), block, receipt);
    }
}
