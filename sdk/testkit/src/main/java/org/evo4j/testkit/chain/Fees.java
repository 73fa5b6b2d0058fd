package org.evo4j.testkit.chain;

import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.transition.SignedTransition;

/** A simple tariff, of the size of Platform's but not equal to it. */
final class Fees {
    private static final long PER_TRANSITION = 1_000_000;
    private static final long PER_BYTE_PROCESSED = 400;
    private static final long PER_BYTE_STORED = 27_000;

    private static final long PER_KEY = 6_500_000;
    private static final long PER_INPUT = 500_000;
    private static final long PER_OUTPUT = 6_000_000;

    private static final long BEYOND_ANY_BALANCE = Long.MAX_VALUE;

    private Fees() {}

    /** What any transition in a block pays, also when it fails. */
    static long processing(SignedTransition signed) {
        return (PER_TRANSITION + PER_BYTE_PROCESSED * signed.size()) * (100 + signed.userFeeIncrease()) / 100;
    }

    /** What a transition that adds something to the state pays on top. */
    static long storage(SignedTransition signed) {
        return PER_BYTE_STORED * signed.size();
    }

    /** What a transition of identities or credits pays if it succeeds: Platform's least fee, and processing on top. */
    static long funds(SignedTransition signed) {
        FundsTransition transition = signed.funds().orElseThrow().transition();
        return base(transition)
                + PER_KEY * transition.newKeys().size()
                + PER_INPUT * transition.inputs().size()
                + PER_OUTPUT * transition.outputs().size()
                + processing(signed);
    }

    private static long base(FundsTransition transition) {
        if (transition instanceof CreditWithdrawal) {
            return 400_000_000;
        }
        if (transition instanceof IdentityCreateFromAddresses) {
            return 2_000_000;
        }
        if (transition instanceof CreditTransferToAddresses || transition instanceof IdentityTopUpFromAddresses) {
            return 500_000;
        }
        return transition instanceof AddressTransfer ? 0 : 100_000;
    }

    /** Takes an amount and the fee from the identity that signed. */
    static Effect charge(State state, SignedTransition signed, long amount) {
        long fee = funds(signed);
        long due = total(amount, fee);
        requireBalance(state, signed.ownerId(), due);
        return new Effect(state.addCredits(signed.ownerId(), -due), fee);
    }

    /** Adds up amounts that are unsigned on the wire. A total beyond any balance stays there. */
    static long total(long... amounts) {
        long total = 0;
        for (long amount : amounts) {
            total = amount < 0 || total + amount < 0 ? BEYOND_ANY_BALANCE : total + amount;
        }
        return total;
    }

    static void requireBalance(State state, Identifier payer, long credits) {
        if (state.balance(payer) < credits || credits == BEYOND_ANY_BALANCE) {
            throw Refusal.unpaid(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE, payer, state.balance(payer), credits);
        }
    }
}
