package org.evo4j.transition;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Identifier;
import org.evo4j.contract.TokenCost;

/**
 * Consent to pay tokens for a document operation.
 *
 * @param contractId the contract that defines the token, unless it is the document's own
 * @param position the token's position in that contract
 * @param minimum the fewest tokens that the operation may cost
 * @param maximum the most tokens that it may cost
 * @param gasPayer who is asked to pay the fee in credits
 */
public record TokenPayment(
        Optional<Identifier> contractId,
        int position,
        OptionalLong minimum,
        OptionalLong maximum,
        TokenCost.GasPayer gasPayer) {
    /** Checks that the position fits 16 bits. */
    public TokenPayment {
        Objects.checkIndex(position, 1 << 16);
    }

    /** Agrees to pay up to {@code maximum} of the token that a cost names. */
    public static TokenPayment atMost(long maximum, TokenCost cost) {
        return new TokenPayment(
                cost.contractId(), cost.position(), OptionalLong.empty(), OptionalLong.of(maximum), cost.gasPayer());
    }
}
