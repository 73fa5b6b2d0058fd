package org.evo4j.kind;

import java.util.List;
import java.util.Optional;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;

/**
 * A request that takes several transitions, each of some {@link Kind}. Its check gives the next one, from the state. Only
 * the last has the request's effect, so any other may be repeated at the cost of a fee.
 */
public interface Steps {
    boolean isLast(SignedTransition signed);

    /** Whether the state now asks for this step in another form. */
    boolean isOutdated(SignedTransition signed, ProvedState state);

    /**
     * Looks for the effect of a last step whose nonce is closed, in places that its own kind does not know of.
     *
     * @param versions all under that nonce, oldest first
     * @param mayHaveRun false if proofs show that none did, or nodes agree that it failed
     * @return the one that ran
     */
    Optional<SignedTransition> find(
            Intent intent, List<SignedTransition> versions, boolean mayHaveRun, ProvedState state);

    /** Whether an effect that is not found may have been there, and been removed since. */
    boolean canVanish(Intent intent, ProvedState state);

    /** Whether a paid failure of the last step is mended by repeating earlier ones. */
    boolean isMendedByRepeating(ConsensusError error);
}
