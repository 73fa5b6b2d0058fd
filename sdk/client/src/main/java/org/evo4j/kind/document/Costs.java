package org.evo4j.kind.document;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.ActionFee;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Operation;
import org.evo4j.contract.TokenCost;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.TokenPayment;

/** Consent to what a document operation costs beyond its fee, never above the caller's maximum. */
final class Costs {
    private static final long NEUTRAL_MULTIPLIER_PERMILLE = 1000;

    private final WriteOptions options;
    private final List<Violation> violations;

    Costs(WriteOptions options, List<Violation> violations) {
        this.options = options;
        this.violations = violations;
    }

    Optional<TokenPayment> tokenPayment(DocumentType type, Operation operation) {
        Optional<TokenCost> cost = type.tokenCost(operation);
        Optional<TokenPayment> given = options.tokenPayment();
        if (cost.isEmpty()
                || (cost.get().optional()
                        && given.isEmpty()
                        && options.maxTokenCost().isEmpty())) {
            return given;
        }
        OptionalLong max = given.isPresent() ? given.get().maximum() : options.maxTokenCost();
        require(cost.get().amount(), max, "tokens", "withMaxTokenCost");
        return given.or(() -> Optional.of(TokenPayment.atMost(max.orElse(0), cost.get())));
    }

    Optional<FeeAgreement> feeAgreement(DocumentType type, Operation operation, ProtocolVersion protocol) {
        return type.actionFee(operation)
                .filter(any -> protocol.hasFeeAgreements())
                .map(fee -> {
                    require(fee.total(), options.maxActionFee(), "credits as an action fee", "withMaxActionFee");
                    return new FeeAgreement(
                            fee.ownerCredits(),
                            fee.moderatorCredits(),
                            fee.followsMultiplier() ? Optional.of(tolerance(fee)) : Optional.empty());
                });
    }

    Optional<DocumentAction.ContestFund> contestFund(Document document, ProtocolVersion protocol) {
        return DocumentRules.contestedIndex(document).map(index -> {
            require(
                    protocol.contestFund(),
                    options.maxContestFund(),
                    "credits into the vote on the contested index " + index.name(),
                    "withMaxContestFund");
            return new DocumentAction.ContestFund(
                    index.name(),
                    protocol.contestFundIsMaximum() ? options.maxContestFund().orElse(0) : protocol.contestFund());
        });
    }

    /** The greatest rise of the multiplier that keeps the fee within the caller's maximum. */
    private FeeAgreement.Tolerance tolerance(ActionFee fee) {
        BigInteger headroom =
                BigInteger.valueOf(Math.max(0, options.maxActionFee().orElse(0) - fee.total()));
        BigInteger percent =
                headroom.multiply(BigInteger.valueOf(100)).divide(BigInteger.valueOf(Math.max(1, fee.total())));
        return new FeeAgreement.Tolerance(
                NEUTRAL_MULTIPLIER_PERMILLE,
                percent.min(BigInteger.valueOf(0xffff)).intValue());
    }

    private void require(long cost, OptionalLong max, String what, String option) {
        if (max.isEmpty()) {
            violations.add(new Violation(
                    "", "this write costs " + cost + " " + what + "; agree to it with WriteOptions." + option));
        } else if (Long.compareUnsigned(cost, max.getAsLong()) > 0) {
            violations.add(new Violation(
                    "", "this write costs " + cost + " " + what + ", above the stated maximum of " + max.getAsLong()));
        }
    }
}
