package org.evo4j.draft;

import org.evo4j.plan.RegistrationCost;
import org.evo4j.transition.ContractTransition;

/** A transition that no released network takes. */
public sealed interface DraftTransition extends ContractTransition permits DraftContractCreate, DraftContractUpdate {
    /** Returns the fixed fees that the draft charges for it. */
    RegistrationCost cost();
}
