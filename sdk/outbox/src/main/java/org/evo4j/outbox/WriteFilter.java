package org.evo4j.outbox;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.outbox.store.Phase;

/**
 * Selects writes by state and identity. Immutable.
 *
 * @since 0.2.0
 */
public final class WriteFilter {
    private final Set<WriteState> states;
    final Optional<Identifier> identityId;
    final boolean retriesUndecided;

    private WriteFilter(Set<WriteState> states, Optional<Identifier> identityId, boolean retriesUndecided) {
        this.states = states;
        this.identityId = identityId;
        this.retriesUndecided = retriesUndecided;
    }

    /** Selects the writes in these states, or with none named, in any. */
    public static WriteFilter of(WriteState... states) {
        return new WriteFilter(
                Set.copyOf(List.of(states.length == 0 ? WriteState.values() : states)), Optional.empty(), false);
    }

    /** Returns this filter for the writes of one identity only. */
    public WriteFilter withIdentity(Identifier id) {
        return new WriteFilter(states, Optional.of(id), retriesUndecided);
    }

    /** Returns this filter so that {@link Outbox#retryAll} also retries writes that may have run. <b>They may then run twice.</b> */
    public WriteFilter includingUndecided() {
        return new WriteFilter(states, identityId, true);
    }

    List<Phase> phases() {
        return Arrays.stream(Phase.values())
                .filter(phase -> states.contains(phase.state()))
                .toList();
    }
}
