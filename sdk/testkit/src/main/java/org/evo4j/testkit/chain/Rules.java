package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.grove.DrivePaths;
import org.evo4j.identity.IdentityKey;
import org.evo4j.nonce.NonceState;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;

/** Runs a transition: what all kinds share, then the rules of its kind. */
public final class Rules {
    private static final int INTERNAL = 13;

    private Rules() {}

    public static Verdict run(State state, Submission submission, BlockInfo block) {
        try {
            SignedTransition signed = submission.decode(block.protocol());
            IdentityKey key = KeyChecks.authenticate(state, submission);
            List<Bytes> noncePath = signed.kind() == TransitionKind.CONTRACT_CREATE
                    ? DrivePaths.identityNonce(signed.ownerId())
                    : DrivePaths.contractNonce(signed.ownerId(), signed.contractId());
            NonceState nonces = new NonceState(state.number(noncePath));
            if (!nonces.accepts(signed.nonce())) {
                checkNonce(signed, nonces);
                // The oldest open nonce passes validation, but storing it fails.
                return new Verdict(null, true, null, 0);
            }
            State spent =
                    state.withNumber(noncePath, nonces.spend(signed.nonce()).stored());
            return apply(state, spent, signed, key, block);
        } catch (Refusal refusal) {
            return new Verdict(refusal.error, false, null, 0);
        } catch (Evo4jException e) {
            // Only a contract that was set up without checks gets here. It must not stop the chain.
            return new Verdict(
                    ConsensusError.reported(INTERNAL, new byte[0], String.valueOf(e.getMessage())), false, null, 0);
        }
    }

    private static Verdict apply(State state, State spent, SignedTransition signed, IdentityKey key, BlockInfo block) {
        try {
            Effect effect = signed.transition() instanceof DocumentTransition
                    ? new DocumentWrite(spent, signed, block).apply(key)
                    : new ContractWrite(spent, signed, block).apply(key);
            return new Verdict(null, true, effect.state(), effect.fee());
        } catch (Refusal refusal) {
            if (refusal.stage == Refusal.Stage.UNPAID) {
                throw refusal;
            }
            long fee = Fees.processing(signed);
            Fees.requireBalance(state, signed.ownerId(), fee);
            State after = (refusal.spendsNonce ? spent : state).addCredits(signed.ownerId(), -fee);
            return new Verdict(refusal.error, refusal.stage == Refusal.Stage.LATE, after, fee);
        }
    }

    private static void checkNonce(SignedTransition signed, NonceState nonces) {
        long nonce = signed.nonce();
        if (Long.compareUnsigned(nonce, NonceState.MAX_NONCE) > 0) {
            throw Refusal.unpaid(ErrorKind.NONCE_OUT_OF_BOUNDS, Unsigned.of(nonce));
        }
        if (nonce > 0 && nonces.status(nonce) == NonceState.Status.SKIPPED) {
            return;
        }
        long distance = nonces.tip() - nonce;
        Object reason;
        if (nonce == 0) {
            reason = "invalid";
        } else if (nonces.stored() == 0 || distance > NonceState.WINDOW) {
            // Nodes call a first nonce that is too high "too far in the past".
            reason = "tooFarInPast";
        } else if (distance <= 0) {
            reason = distance == 0 ? "alreadyPresentAtTip" : "tooFarInFuture";
        } else {
            reason = Map.of("$type", "alreadyPresentInPast", "distance", distance);
        }
        throw Refusal.unpaid(
                ErrorKind.INVALID_IDENTITY_NONCE,
                signed.ownerId(),
                nonces.stored() == 0 ? null : Unsigned.of(nonces.stored()),
                nonce,
                reason);
    }

    static void requireVersion(int sent, int least, int greatest) {
        if (sent < least || sent > greatest) {
            throw Refusal.unpaid(ErrorKind.UNSUPPORTED_VERSION, sent, least, greatest);
        }
    }
}
