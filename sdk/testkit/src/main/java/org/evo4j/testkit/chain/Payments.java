package org.evo4j.testkit.chain;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.ActionFee;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.TokenCost;
import org.evo4j.token.TokenType;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.TokenPayment;

/** What a document operation costs beyond its fee: tokens and action fees, and who pays the credits. */
final class Payments {
    private static final int GAS_PAYER_NOT_ALLOWED = 40129;
    private static final int SPONSOR_CANNOT_PAY = 40222;
    private static final int PAUSE_STOPS_PAYMENTS_FROM = 14;

    private final State state;
    private final DocumentTransition write;
    private final DocumentType type;
    private final ProtocolVersion protocol;
    private final String action;
    private final Identifier contractOwner;

    Payments(State state, DocumentTransition write, DocumentType type, ProtocolVersion protocol) {
        this.state = state;
        this.write = write;
        this.type = type;
        this.protocol = protocol;
        this.action = write.action().operation().keyword();
        this.contractOwner = type.contract().ownerId();
    }

    /**
     * Takes all that is due.
     *
     * @param fee which a sponsor may pay
     * @param price which the signer pays in any case
     */
    State pay(long fee, long price) {
        Optional<TokenCost> cost = agreedTokenCost();
        ActionFee actionFee = agreedActionFee();
        long sponsored = Fees.total(fee, actionFee.moderatorCredits());
        boolean ownerPays = isSponsored(cost, sponsored) || write.ownerId().equals(contractOwner);
        State paid = state;
        if (ownerPays && !write.ownerId().equals(contractOwner)) {
            paid = paid.addCredits(contractOwner, -sponsored);
            sponsored = 0;
        }
        // The owner's part would only come back to the owner.
        long due = Fees.total(price, sponsored, ownerPays ? 0 : actionFee.ownerCredits());
        Fees.requireBalance(paid, write.ownerId(), due);
        paid = paid.addCredits(write.ownerId(), -due);
        return cost.isPresent() ? payTokens(paid, cost.get()) : paid;
    }

    private Optional<TokenCost> agreedTokenCost() {
        Optional<TokenCost> declared = type.tokenCost(write.action().operation());

        if (declared.isEmpty()
                || (declared.get().optional() && write.tokenPayment().isEmpty())) {
            return Optional.empty();
        }
        TokenCost cost = declared.get();
        Identifier token = tokenId(cost.contractId(), cost.position());
        TokenPayment offer = write.tokenPayment()
                .orElseThrow(() -> Refusal.early(ErrorKind.REQUIRED_TOKEN_PAYMENT_INFO_NOT_SET, token, action));
        if (!offer.contractId().equals(cost.contractId()) || offer.position() != cost.position()) {
            throw Refusal.early(
                    ErrorKind.IDENTITY_TRYING_TO_PAY_WITH_WRONG_TOKEN,
                    describe(cost.contractId(), cost.position()),
                    describe(offer.contractId(), offer.position()));
        }
        if (Long.compareUnsigned(cost.amount(), offer.minimum().orElse(0)) < 0
                || Long.compareUnsigned(cost.amount(), offer.maximum().orElse(-1)) > 0) {
            throw Refusal.early(
                    ErrorKind.IDENTITY_HAS_NOT_AGREED_TO_PAY_REQUIRED_TOKEN_AMOUNT,
                    token,
                    cost.amount(),
                    offer.minimum().isPresent() ? Unsigned.of(offer.minimum().getAsLong()) : null,
                    offer.maximum().isPresent() ? Unsigned.of(offer.maximum().getAsLong()) : null,
                    action);
        }
        return declared;
    }

    private boolean isSponsored(Optional<TokenCost> cost, long credits) {
        TokenCost.GasPayer asked =
                write.tokenPayment().map(TokenPayment::gasPayer).orElse(TokenCost.GasPayer.DOCUMENT_OWNER);
        TokenCost.GasPayer offered = cost.map(TokenCost::gasPayer).orElse(TokenCost.GasPayer.DOCUMENT_OWNER);
        if (!protocol.hasGasSponsors() || asked == TokenCost.GasPayer.DOCUMENT_OWNER) {
            return false;
        }
        boolean covered = state.balance(contractOwner) >= credits;
        if (asked == TokenCost.GasPayer.CONTRACT_OWNER && offered != asked) {
            throw Refusal.byCode(
                    Refusal.Stage.EARLY, GAS_PAYER_NOT_ALLOWED, "the contract does not offer to pay the fee");
        }
        if (asked == TokenCost.GasPayer.CONTRACT_OWNER && !covered) {
            throw Refusal.byCode(Refusal.Stage.UNPAID, SPONSOR_CANNOT_PAY, "the contract's owner cannot pay the fee");
        }
        return offered != TokenCost.GasPayer.DOCUMENT_OWNER && covered;
    }

    private State payTokens(State before, TokenCost cost) {
        TokenStore token = new TokenStore(tokenId(cost.contractId(), cost.position()));
        token.requireNotFrozen(before, write.ownerId(), action);
        token.requireBalance(before, write.ownerId(), cost.amount(), action);
        if (protocol.number() >= PAUSE_STOPS_PAYMENTS_FROM) {
            token.requireNotPaused(before);
        }
        return cost.burned()
                ? token.add(before, write.ownerId(), -cost.amount())
                : token.move(before, write.ownerId(), contractOwner, cost.amount());
    }

    /** Returns the fee as it is charged, with any multiplier applied. */
    private ActionFee agreedActionFee() {
        ActionFee fee = type.actionFee(write.action().operation()).orElse(null);
        if (fee == null || !protocol.hasFeeAgreements()) {
            return new ActionFee(0, 0, false);
        }
        boolean fixed = !fee.followsMultiplier();
        Map<String, Object> declared = describe(fee.ownerCredits(), fee.moderatorCredits(), fixed);
        FeeAgreement agreement = write.feeAgreement()
                .orElseThrow(() ->
                        Refusal.early(ErrorKind.DOCUMENT_ACTION_FEE_AGREEMENT_NOT_SET, type.name(), action, declared));
        Map<String, Object> agreed = describe(
                agreement.ownerCredits(),
                agreement.moderatorCredits(),
                agreement.tolerance().isEmpty());
        if (!agreed.equals(declared)) {
            throw Refusal.early(
                    ErrorKind.DOCUMENT_ACTION_FEE_AGREEMENT_MISMATCH, type.name(), action, declared, agreed);
        }
        long multiplier = fixed ? 1000 : state.feeMultiplier();
        agreement.tolerance().ifPresent(tolerance -> {
            if (multiplier > scale(tolerance.knownPermille(), 100L + tolerance.percent(), 100)) {
                throw Refusal.early(
                        ErrorKind.DOCUMENT_ACTION_FEE_MULTIPLIER_NOT_TOLERATED,
                        type.name(),
                        action,
                        Unsigned.of(tolerance.knownPermille()),
                        tolerance.percent(),
                        multiplier);
            }
        });
        return new ActionFee(
                scale(fee.ownerCredits(), multiplier, 1000), scale(fee.moderatorCredits(), multiplier, 1000), false);
    }

    private static long scale(long amount, long numerator, long denominator) {
        return new BigInteger(Long.toUnsignedString(amount))
                .multiply(BigInteger.valueOf(numerator))
                .divide(BigInteger.valueOf(denominator))
                .min(BigInteger.valueOf(Long.MAX_VALUE))
                .longValue();
    }

    private Identifier tokenId(Optional<Identifier> contract, int position) {
        return TokenType.deriveId(contract.orElse(write.contractId()), position);
    }

    private Map<String, Object> describe(Optional<Identifier> contract, int position) {
        Map<String, Object> token = new HashMap<>(Map.of("position", position, "tokenId", tokenId(contract, position)));
        contract.ifPresent(id -> token.put("contractId", id));
        return token;
    }

    private static Map<String, Object> describe(long owner, long moderators, boolean fixed) {
        return Map.of(
                "owner",
                Unsigned.of(owner),
                "moderators",
                Unsigned.of(moderators),
                "pricing",
                fixed ? "fixed" : "multiplier");
    }
}
