package org.evo4j.kind.contract;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.draft.DraftTransition;
import org.evo4j.draft.Drafts;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.transition.ContractTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.ContractRequest;

/** What the operations on contracts share. */
abstract class ContractKind<R extends ContractRequest> implements Kind<R> {
    @Override
    public StateKey key(SignedTransition signed) {
        return StateKey.ofContract(signed.contractId());
    }

    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        long version = ((ContractTransition) signed.transition()).version();
        // A contract is never removed.
        return TargetState.of(state.contract(signed.contractId())
                .map(stored ->
                        TargetState.Standing.ofRevision(stored.version(), version, () -> signed.isShownBy(stored)))
                .orElse(TargetState.Standing.NOT_APPLIED));
    }

    @Override
    public boolean isUnreleased(SignedTransition signed) {
        return signed.transition() instanceof DraftTransition;
    }

    Intent intent(R request, Lane lane) {
        byte[] contract = request.contract().toBytes();
        UnsignedWrite.checkSize(contract.length);
        return Intent.of(name(), lane, "", Optional.empty(), 0, Bytes.of(contract));
    }

    static boolean usesDrafts(WriteContext context) {
        if (context.draftTransitions()) {
            Drafts.requireProtocol(context.protocol());
        }
        return context.draftTransitions();
    }

    static void requireOwner(Identifier owner, Identifier authorId) {
        if (!owner.equals(authorId)) {
            String problem = "the contract belongs to " + owner + ", not to the author " + authorId;
            throw new ValidationException("contract", List.of(new Violation("/ownerId", problem)));
        }
    }
}
