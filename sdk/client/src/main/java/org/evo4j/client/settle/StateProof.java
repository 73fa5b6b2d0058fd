package org.evo4j.client.settle;

import java.util.Optional;
import java.util.function.Function;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.transition.SignedTransition;

/** The block at which a target was read, and the receipt for a version that the answer shows. */
public record StateProof(long height, Function<SignedTransition, Optional<Receipt>> receipt) {}
