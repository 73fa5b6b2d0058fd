package org.evo4j.testkit.chain;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.proof.BlockInfo;

/** Runs an identity update, which adds keys and disables others. */
final class KeyUpdate {
    private static final int MAX_DISABLED = 10;

    private final State state;
    private final Submission submission;
    private final IdentityUpdate update;
    private final BlockInfo block;

    KeyUpdate(State state, Submission submission, IdentityUpdate update, BlockInfo block) {
        this.state = state;
        this.submission = submission;
        this.update = update;
        this.block = block;
    }

    Effect apply() {
        NewKeys added = new NewKeys(submission);
        checkForm();
        added.checkCount();
        added.checkStructure(Refusal.Stage.UNPAID);
        Effect paid = Fees.charge(state, submission.signed(), 0);
        added.checkSignatures(block.protocol().chargesUpdateForBadKeySignature());

        Identity old = paid.state().identity(update.identityId()).orElseThrow();
        if (update.revision() != old.revision() + 1) {
            throw Refusal.late(ErrorKind.INVALID_IDENTITY_REVISION, old.id(), old.revision());
        }
        added.checkNotTaken(state);
        added.checkIdsAreFree(old);
        update.newKeys().forEach(key -> BoundKeys.check(state, old.id(), key, block.protocol()));
        List<IdentityKey> changed =
                Stream.concat(update.newKeys().stream(), disabled(old).stream()).toList();
        return paid.then(
                after -> after.withIdentity(new Identity(old.id(), changed, old.balance(), update.revision())));
    }

    private void checkForm() {
        List<Long> ids = update.disabledKeyIds();
        if (ids.isEmpty() && update.newKeys().isEmpty()) {
            throw Refusal.unpaid(ErrorKind.INVALID_IDENTITY_UPDATE_TRANSITION_EMPTY);
        }
        if (ids.size() > MAX_DISABLED) {
            throw Refusal.unpaid(ErrorKind.MAX_IDENTITY_PUBLIC_KEY_LIMIT_REACHED, MAX_DISABLED);
        }
        Set<Long> seen = new HashSet<>();
        for (long id : ids) {
            if (!seen.add(id)) {
                throw Refusal.unpaid(ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_ID_BASIC, List.of(id));
            }
            if (update.newKeys().stream().anyMatch(key -> key.id() == id)) {
                throw Refusal.unpaid(ErrorKind.DISABLING_KEY_ID_ALSO_BEING_ADDED_IN_SAME_TRANSITION, id);
            }
        }
    }

    private List<IdentityKey> disabled(Identity old) {
        List<Long> missing = update.disabledKeyIds().stream()
                .filter(id -> old.key(id).isEmpty())
                .toList();
        if (!missing.isEmpty()) {
            throw Refusal.late(ErrorKind.MISSING_IDENTITY_PUBLIC_KEY_IDS, missing);
        }
        List<IdentityKey> keys = update.disabledKeyIds().stream()
                .map(id -> old.key(id).orElseThrow().disabled(block.time().toEpochMilli()))
                .toList();
        long gained = NewKeys.masters(update.newKeys());
        long lost = NewKeys.masters(keys);
        // Nodes count master keys only in an update that disables some key.
        if (!keys.isEmpty() && (gained != lost || lost > 1)) {
            throw Refusal.late(
                    ErrorKind.MASTER_PUBLIC_KEY_UPDATE, gained, lost, "one master key is replaced by one other");
        }
        return keys;
    }
}
