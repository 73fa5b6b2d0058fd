package org.evo4j.kind.funds;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DocumentType;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.WithdrawalDocuments;
import org.evo4j.identity.Chain;
import org.evo4j.identity.CoreAddress;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.CreditRequest;

/** A payment from an identity to the Core chain. Platform makes a document for it, whose id comes from the nonce. */
public final class WithdrawalKind extends FundsKind<CreditRequest.Withdraw, CreditWithdrawal> {
    public WithdrawalKind() {
        super("CREDIT_WITHDRAWAL", CreditRequest.Withdraw.class, CreditWithdrawal.class);
    }

    @Override
    CreditWithdrawal build(CreditRequest.Withdraw request, Identifier authorId, long nonce, int fee) {
        return new CreditWithdrawal(
                1, authorId, request.credits(), 1, 0, Optional.of(request.to().script()), nonce, fee);
    }

    /** A script is the same on both chains. */
    @Override
    CreditRequest.Withdraw requestOf(CreditWithdrawal transition) {
        return new CreditRequest.Withdraw(
                transition
                        .script()
                        .flatMap(script -> CoreAddress.ofScript(script, Chain.TESTNET))
                        .orElseThrow(() -> new IllegalArgumentException("the withdrawal names no Core address")),
                transition.amount());
    }

    @Override
    List<Violation> violations(CreditRequest.Withdraw request, Identifier authorId, ProtocolVersion protocol) {
        return Amounts.within("/credits", request.credits(), protocol.leastWithdrawal(), Amounts.MOST_WITHDRAWAL);
    }

    @Override
    long cost(CreditWithdrawal transition) {
        return Unsigned.plus(transition.amount(), Amounts.WITHDRAWAL_FEE);
    }

    @Override
    public boolean needsSoleWriter() {
        return false;
    }

    @Override
    public IdSource idSource(SignedTransition signed) {
        return signed.withdrawalId().isPresent() ? IdSource.NONCE : IdSource.EXISTING;
    }

    @Override
    public Map<String, Object> names(SignedTransition signed) {
        return signed.withdrawalId()
                .map(id -> Map.<String, Object>of("withdrawalId", id))
                .orElse(Map.of());
    }

    /** A document with another amount may be a rival's, but is not taken as proof of that. */
    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        Optional<DocumentType> type = signed.withdrawalId()
                .filter(any -> nonceClosed)
                .flatMap(any -> state.type(FundsTransition.WITHDRAWALS, FundsTransition.WITHDRAWAL_TYPE));
        if (type.isEmpty()) {
            return super.compare(signed, state, nonceClosed);
        }
        return TargetState.of(state.document(type.get(), signed.withdrawalId().orElseThrow())
                .map(record -> WithdrawalDocuments.read(record).amount()
                                == transition(signed).amount()
                        ? Standing.RECORDED
                        : Standing.NO_TRACE)
                .orElse(Standing.NO_RECORD));
    }
}
