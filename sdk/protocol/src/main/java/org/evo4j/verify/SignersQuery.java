package org.evo4j.verify;

import org.evo4j.Identifier;
import org.evo4j.transition.SignedTransition;

/**
 * Asks who has signed an action of a group.
 *
 * @param group its position in the contract
 * @param closed whether to look among the actions that have run, or among those that still collect signatures
 */
public record SignersQuery(Identifier contractId, int group, boolean closed, Identifier actionId) {
    private static final int MAX_POSITION = 0xffff;

    public SignersQuery {
        if (group < 0 || group > MAX_POSITION) {
            throw new IllegalArgumentException("a group's position is 0 to " + MAX_POSITION + ", not " + group);
        }
    }

    /** Whether the write proposes or approves this action. */
    public boolean isAbout(SignedTransition signed) {
        return signed.token()
                        .flatMap(token -> token.transition().group())
                        .filter(signature -> signature.position() == group
                                && signature.actionId().equals(actionId))
                        .isPresent()
                && signed.contractId().equals(contractId);
    }
}
