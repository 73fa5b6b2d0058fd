package org.evo4j.client;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.evo4j.Identifier;

/**
 * How far an action that a group's member proposed has come.
 *
 * @param signers the power of each member who has signed it, the proposer too
 * @param hasRun whether they have reached the group's required power, which runs the action
 * @since 0.2.0
 */
public record GroupAction(Map<Identifier, Long> signers, boolean hasRun) {
    /** Copies the signers. */
    public GroupAction {
        signers = Collections.unmodifiableMap(new TreeMap<>(signers));
    }
}
