package org.evo4j.client.delivery;

import org.evo4j.client.state.Observed;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;

/** What a node said when asked for the result of a transition. */
public sealed interface Report {
    /** It proves a state that is exactly what the transition leaves behind. */
    record Shown(SignedTransition transition, Observed<?> proof) implements Report {}

    /** It says that the transition succeeded, but the state has moved on or came without proof. */
    record Executed() implements Report {}

    /** It says that the transition is in a block as a paid failure. */
    record PaidFailure(ConsensusError error) implements Report {}

    /** It had nothing to say in the time given. */
    record Silent() implements Report {}
}
