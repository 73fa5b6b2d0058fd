package org.evo4j.transition;

import org.evo4j.contract.DataContract;

/** A write of a contract. */
public non-sealed interface ContractTransition extends Transition {
    /** Returns the version that the contract has once this has run. */
    long version();

    /** Whether a stored contract is exactly what this write leaves behind. */
    boolean isShownBy(DataContract stored);
}
