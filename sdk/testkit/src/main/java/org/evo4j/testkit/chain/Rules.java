package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.ByIdentity;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.SignedFunds;
import org.evo4j.grove.DrivePaths;
import org.evo4j.identity.IdentityKey;
import org.evo4j.nonce.NonceState;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;

/** Runs a transition: what all kinds share, then the rules of its kind. */
public final class Rules {
    static final int INTERNAL = 13;

    private Rules() {}

    public static Verdict run(State state, Submission submission, BlockInfo block) {
        try {
            SignedTransition signed = submission.decode(block.protocol());
            if (signed.funds()
                    .filter(funds -> !(funds.transition() instanceof ByIdentity))
                    .isPresent()) {
                return new AddressSpend(state, submission, block).run();
            }
            IdentityKey key = KeyChecks.authenticate(state, submission);
            List<Bytes> noncePath = signed.kind() == TransitionKind.CONTRACT_CREATE
                            || signed.funds().isPresent()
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
            return apply(state, spent, submission, key, block);
        } catch (Refusal refusal) {
            return new Verdict(refusal.error, refusal.stage.isAdmitted(), null, 0);
        } catch (Evo4jException e) {
            // Such as a contract that was set up without checks. It must not stop the chain.
            return new Verdict(
                    ConsensusError.reported(INTERNAL, new byte[0], String.valueOf(e.getMessage())), false, null, 0);
        }
    }

    private static Verdict apply(State state, State spent, Submission submission, IdentityKey key, BlockInfo block) {
        SignedTransition signed = submission.signed();
        try {
            Effect effect = effect(spent, submission, key, block);
            return new Verdict(null, true, effect.state(), effect.fee());
        } catch (Refusal refusal) {
            if (!refusal.stage.isPaid()) {
                throw refusal;
            }
            long fee = Fees.processing(signed);
            Fees.requireBalance(state, signed.ownerId(), fee);
            State after = (refusal.spendsNonce ? spent : state).addCredits(signed.ownerId(), -fee);
            return new Verdict(refusal.error, refusal.stage.isAdmitted(), after, fee);
        }
    }

    private static Effect effect(State spent, Submission submission, IdentityKey key, BlockInfo block) {
        SignedTransition signed = submission.signed();
        if (signed.token().isPresent()) {
            return new TokenWrite(spent, signed, block).apply(key);
        }
        FundsTransition funds = signed.funds().map(SignedFunds::transition).orElse(null);
        if (funds instanceof IdentityUpdate update) {
            return new KeyUpdate(spent, submission, update, block).apply();
        }
        if (funds instanceof CreditWithdrawal withdrawal) {
            return new WithdrawalWrite(spent, signed, withdrawal, block).apply(key);
        }
        if (funds instanceof CreditTransfer transfer) {
            return CreditTransfers.toIdentity(spent, signed, transfer);
        }
        if (funds instanceof CreditTransferToAddresses transfer) {
            return CreditTransfers.toAddresses(spent, signed, transfer);
        }
        return signed.documentWrite().isPresent()
                ? new DocumentWrite(spent, signed, block).apply(key)
                : new ContractWrite(spent, signed, block).apply(key);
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
