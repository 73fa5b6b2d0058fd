package org.evo4j.testkit.chain;

import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.SignedTransition;

/** A simple tariff, of the size of Platform's but not equal to it. */
final class Fees {
    private static final long PER_TRANSITION = 1_000_000;
    private static final long PER_BYTE_PROCESSED = 400;
    private static final long PER_BYTE_STORED = 27_000;

    private Fees() {}

    /** What any transition in a block pays, also when it fails. */
    static long processing(SignedTransition signed) {
        return (PER_TRANSITION + PER_BYTE_PROCESSED * signed.size())
                * (100 + signed.transition().userFeeIncrease())
                / 100;
    }

    /** What a transition that adds something to the state pays on top. */
    static long storage(SignedTransition signed) {
        return PER_BYTE_STORED * signed.size();
    }

    /** Adds up amounts that are unsigned on the wire. A total beyond any balance stays there. */
    static long total(long... amounts) {
        long total = 0;
        for (long amount : amounts) {
            total = amount < 0 || total + amount < 0 ? Long.MAX_VALUE : total + amount;
        }
        return total;
    }

    static void requireBalance(State state, Identifier payer, long credits) {
        if (state.balance(payer) < credits) {
            throw Refusal.unpaid(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE, payer, state.balance(payer), credits);
        }
    }
}
