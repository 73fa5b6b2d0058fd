package org.evo4j.client.settle;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.Kind;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/**
 * What one look at the state says of all versions of a write together.
 *
 * @param lane the first read of the nonce
 * @param finding the most favourable of any version
 * @param alone what the finding would be if these were certainly all versions
 * @param versions those with that finding, oldest first
 * @param disproved the refusals that the state shows to be false
 * @param mayBeInBlock false if the nonce is open, was skipped, or is proved to have gone to another write
 * @param hashMayDiffer whether a relay could have had it run under another hash, as it can up to protocol 13
 * @param competitors other writes that may have taken its nonce
 * @param rival whether another write may have made a matching state
 * @param origin where its bytes come from
 * @param moved whether nonces were spent between the reads
 */
public record Judgement(
        LaneState lane,
        Finding finding,
        Finding alone,
        List<SignedTransition> versions,
        Set<ErrorKind> disproved,
        boolean mayBeInBlock,
        boolean hashMayDiffer,
        List<WriteHistory.Other> competitors,
        Rival rival,
        WriteHistory.Origin origin,
        boolean moved) {

    /** What is known of other writes that could have left the same state. */
    public enum Rival {
        /** This process signed another write to the same target, or a nonce went to a write that it does not know. */
        SUSPECTED,
        /** Only the nonce shows the write, and an earlier process may have signed another under it. */
        LEAVES_NO_SIGN,
        /** The record under its nonce is its own or an equal payment's, so no failure has spent that nonce. */
        LEAVES_THE_SAME_RECORD,
        POSSIBLE,
        /** Every nonce that was spent since the write was signed seems to have gone to this process's own writes. */
        NO_SIGN
    }

    /**
     * Consults the recovery table for each version.
     *
     * @param state read no earlier than {@code before}
     * @param after reads the nonce no earlier than all that {@code state} has read
     * @param lastOpen the last state in which the nonce was seen open
     */
    public static Judgement of(
            List<SignedTransition> versions,
            LaneState before,
            ProvedState state,
            Supplier<NonceState> after,
            WriteHistory history,
            Optional<LaneState> lastOpen) {
        SignedTransition latest = versions.get(versions.size() - 1);
        long nonce = latest.nonce();
        boolean open = before.isOpen(nonce);
        ProtocolVersion oldest = lastOpen.orElse(before).protocol();
        Set<ErrorKind> disproved = EnumSet.noneOf(ErrorKind.class);
        Rival rival = Rival.POSSIBLE;
        SortedMap<Finding, List<SignedTransition>> found = new TreeMap<>();
        for (SignedTransition version : versions) {
            TargetState target = Kinds.of(version).compare(version, state, !open);
            RecoveryTable table = new RecoveryTable(
                    version, before.nonces(), target, after, history, lastOpen.map(LaneState::nonces));
            Finding finding = table.find();
            if (finding == Finding.MATCHES) {
                rival = table.rival(!oldest.refusesTrailingBytes());
            }
            if (!open && history.origin().isHere() && couldNeverRun(version, before, lastOpen)) {
                finding = finding.isFailure() ? finding : Finding.NONCE_SPENT;
            }
            found.computeIfAbsent(finding, any -> new ArrayList<>()).add(version);
            if (version.equals(latest)) {
                disproved.addAll(target.disproved());
            }
        }
        if (before.nonces().accepts(nonce)) {
            disproved.add(ErrorKind.INVALID_IDENTITY_NONCE);
        }
        if (!before.protocol().isUnknown() && !Kinds.of(latest).isOutdated(latest, before.protocol())) {
            disproved.add(ErrorKind.INVALID_DOCUMENT_TRANSITION_ID);
        }
        Finding finding = found.firstKey();
        boolean mayBeInBlock = !open
                && finding != Finding.NONCE_SKIPPED
                && !(finding.isFailure() && history.wentElsewhere(nonce, possibleKeys(versions)));
        // A retry with other content looks like a conflict, and a create's retry has another id.
        boolean retryMayHaveRun = history.origin() == WriteHistory.Origin.UNLINKED_RETRY
                && !open
                && (finding == Finding.CONFLICT
                        || (finding == Finding.NONCE_SPENT
                                && Kinds.idSource(latest).usesEntropy()));
        return new Judgement(
                before,
                retryMayHaveRun ? Finding.FAILED_ALONE : finding,
                finding,
                requireNonNull(found.get(finding)),
                disproved,
                mayBeInBlock,
                !oldest.refusesTrailingBytes(),
                mayBeInBlock && finding != Finding.COMMITTED ? history.competitors(nonce) : List.of(),
                rival,
                history.origin(),
                finding == Finding.UNDECIDABLE && !after.get().equals(before.nonces()));
    }

    /** The same, for an open write of which {@link DisabledKeys} holds. */
    public Judgement withKeysDisabled() {
        return new Judgement(
                lane,
                Finding.KEYS_DISABLED,
                Finding.KEYS_DISABLED,
                versions,
                disproved,
                false,
                hashMayDiffer,
                competitors,
                rival,
                origin,
                moved);
    }

    /** Whether every block in which the nonce can have closed refuses this version. */
    private static boolean couldNeverRun(SignedTransition version, LaneState now, Optional<LaneState> lastOpen) {
        Kind<?> kind = Kinds.of(version);
        return lastOpen.filter(open -> kind.isOutdated(version, now.protocol())
                        && (kind.isOutdated(version, open.protocol()) || now.height() == open.height() + 1))
                .isPresent();
    }

    private static List<StateKey> possibleKeys(List<SignedTransition> versions) {
        return versions.stream()
                .flatMap(version -> Kinds.of(version).possibleKeys(version).stream())
                .toList();
    }
}
