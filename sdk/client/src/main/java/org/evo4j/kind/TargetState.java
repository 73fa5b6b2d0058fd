package org.evo4j.kind;

import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.SignedTransition;

/**
 * What the state holds where one write lands.
 *
 * @param othersCanMatch whether someone without the writer's keys could leave the state that this write leaves
 * @param disproved the refusals that this state shows to be false
 * @param samePosition for a target that has no id, which other writes may land on it
 */
public record TargetState(
        Standing standing,
        boolean othersCanMatch,
        Set<ErrorKind> disproved,
        Optional<Predicate<SignedTransition>> samePosition) {

    public TargetState(Standing standing, boolean othersCanMatch, Set<ErrorKind> disproved) {
        this(standing, othersCanMatch, disproved, Optional.empty());
    }

    /** How the target stands to the write. Each is a row of the recovery table. */
    public enum Standing {
        /** The write has not been applied, and the target is just as the write expects it. */
        READY,
        /** The write has not been applied, or the state would show it. */
        NOT_APPLIED,
        /** The target is absent, and only another write of the same lane could have removed it. */
        ABSENT,
        /** The position is not as the write leaves it, and only another write of the same lane could have changed it back. */
        NOT_AT_POSITION,
        /** The target is as the write leaves it. */
        MATCHES,
        /** The target is as the write leaves it, at the revision that the write makes. */
        REVISION_MATCHES,
        /** The target is at the revision that the write makes, but different. */
        REVISION_TAKEN,
        /** The target is beyond the revision that the write makes. */
        REVISION_PASSED,
        /** The write leaves nothing in the state, and no failure spends its nonce. So only its nonce can show it. */
        NO_TRACE,
        /** Platform has recorded such a withdrawal or token write under its nonce. An equal one would have left the same record. */
        RECORDED,

        /** The record that Platform makes of the write is absent. Its owner may delete that, long afterwards. */
        NO_RECORD,
        /** The state looks the same whether or not the write ran. */
        UNKNOWN;

        /** The standing of a write that makes revision {@code wanted}. */
        public static Standing ofRevision(long stored, long wanted, BooleanSupplier matches) {
            int order = Long.compareUnsigned(stored, wanted);
            if (order == 0) {
                return matches.getAsBoolean() ? REVISION_MATCHES : REVISION_TAKEN;
            }
            return order > 0 ? REVISION_PASSED : stored + 1 == wanted ? READY : NOT_APPLIED;
        }
    }

    public static TargetState of(Standing standing) {
        return new TargetState(standing, false, Set.of());
    }
}
