package org.evo4j.contract;

import java.util.Optional;
import org.evo4j.value.Value;

/**
 * The credits that a document type charges for an operation, on top of the network's fee. From protocol 14.
 *
 * @param ownerCredits the part for the contract's owner
 * @param moderatorCredits the part for its moderators
 * @param followsMultiplier whether both are scaled by the network's fee multiplier, rather than fixed
 */
public record ActionFee(long ownerCredits, long moderatorCredits, boolean followsMultiplier) {
    static Optional<ActionFee> read(Value fees, Operation operation) {
        boolean fixed = fees.get("pricing").equals(Optional.of(new Value.Text("fixed")));
        return fees.get(operation.keyword())
                .map(fee -> new ActionFee(part(fee, "owner"), part(fee, "moderators"), !fixed))
                .filter(fee -> fee.total() > 0);
    }

    private static long part(Value fee, String name) {
        return Math.max(0, PropertyReader.integer(fee, name).orElse(0L));
    }

    /** Returns both parts together, before any multiplier, or {@link Long#MAX_VALUE} if that is more. */
    public long total() {
        return ownerCredits > Long.MAX_VALUE - moderatorCredits ? Long.MAX_VALUE : ownerCredits + moderatorCredits;
    }
}
