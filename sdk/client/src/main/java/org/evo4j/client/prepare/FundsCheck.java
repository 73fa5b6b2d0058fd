package org.evo4j.client.prepare;

import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.evo4j.Identifier;
import org.evo4j.client.RefusedException;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.nonce.Debit;
import org.evo4j.client.nonce.NonceAllocator;
import org.evo4j.client.state.StateReader;
import org.evo4j.client.state.StateSnapshot;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.UnsignedWrite;

/**
 * Refuses a payment unless the balance covers all before it too. Bytes that nodes refuse for credits would come alive with
 * the next top-up, and nodes charge for those that lack tokens.
 */
record FundsCheck(StateReader state, NonceAllocator nonces, Lane lane, long nonce, CallDeadline deadline) {
    void require(UnsignedWrite write) {
        Identifier owner = lane.ownerId();
        if (write.cost() > 0) {
            require(Debit::credits, () -> state.balance(owner, deadline), this::lackOfCredits);
        }
        write.token()
                .filter(use -> use.debit() > 0)
                .ifPresent(use -> require(
                        debit -> debit.tokens(use.tokenId()),
                        () -> new StateSnapshot(state, () -> deadline).tokens().balance(use.tokenId(), owner),
                        (needed, balance) -> use.shortfall(owner, needed, balance)));
    }

    private void require(
            ToLongFunction<Debit> part, LongSupplier readBalance, BiFunction<Long, Long, ConsensusError> error) {
        long inFlight =
                nonces.inFlightUpTo(lane, nonce, part); // taken before the balance, so that none is left out of both
        if (readBalance.getAsLong() >= inFlight) {
            return;
        }
        // Some may have run since the nonce was read, and then count twice.
        state.catchUp(deadline);
        nonces.read(lane, deadline);
        long needed = nonces.inFlightUpTo(lane, nonce, part);
        long balance = readBalance.getAsLong();
        if (balance < needed) {
            throw new RefusedException(error.apply(needed, balance));
        }
    }

    private ConsensusError lackOfCredits(long needed, long balance) {
        return lane.isOfAddress()
                ? ConsensusError.reported(
                        ErrorKind.ADDRESS_NOT_ENOUGH_FUNDS.code(),
                        new byte[0],
                        "the address has " + balance + " credits, and needs " + needed)
                : ConsensusError.of(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE, lane.ownerId(), balance, needed);
    }
}
