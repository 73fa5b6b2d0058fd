package org.evo4j.testkit.chain;

import java.util.Comparator;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.Purpose;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.SignedTransition;

/** Runs an identity's withdrawal. It never fails for a fee: it succeeds, or leaves no trace. */
final class WithdrawalWrite {
    private static final long MAX_AMOUNT = 50_000_000_000_000L;
    private static final long MAX_CORE_FEE_PER_BYTE = 6_765;

    /** The 190 bytes of a payout on Core, at a duff each. */
    private static final long CORE_FEE_UNIT = 190_000;

    private final State state;
    private final SignedTransition signed;
    private final CreditWithdrawal withdrawal;
    private final BlockInfo block;

    WithdrawalWrite(State state, SignedTransition signed, CreditWithdrawal withdrawal, BlockInfo block) {
        this.state = state;
        this.signed = signed;
        this.withdrawal = withdrawal;
        this.block = block;
    }

    Effect apply(IdentityKey key) {
        if (key.purpose() == Purpose.OWNER && withdrawal.script().isPresent()) {
            throw Refusal.unpaid(
                    ErrorKind.WITHDRAWAL_OUTPUT_SCRIPT_NOT_ALLOWED_WHEN_SIGNING_WITH_OWNER_KEY,
                    withdrawal.script().get(),
                    key.id());
        }
        checkForm();
        Effect paid = Fees.charge(state, signed, withdrawal.amount());
        Bytes script = withdrawal.script().orElseGet(this::payoutScript);
        return paid.then(after -> Withdrawals.add(after, withdrawal, script, block));
    }

    private void checkForm() {
        boolean paysCoreFee = block.protocol().takesCoreFeeFromWithdrawal();
        long least = block.protocol().leastWithdrawal();
        long coreFee = withdrawal.coreFeePerByte();
        checkAmount(least);
        if (withdrawal.pooling() != 0) {
            throw Refusal.unpaid(ErrorKind.NOT_IMPLEMENTED_CREDIT_WITHDRAWAL_TRANSITION_POOLING, withdrawal.pooling());
        }
        if (!isFibonacci(coreFee) || (paysCoreFee && coreFee > MAX_CORE_FEE_PER_BYTE)) {
            throw Refusal.unpaid(ErrorKind.INVALID_CREDIT_WITHDRAWAL_TRANSITION_CORE_FEE, coreFee, 1);
        }
        withdrawal
                .script()
                .filter(script -> !script.toHex().matches("76a914.{40}88ac|a914.{40}87"))
                .ifPresent(script -> {
                    throw Refusal.unpaid(ErrorKind.INVALID_CREDIT_WITHDRAWAL_TRANSITION_OUTPUT_SCRIPT, script);
                });
        if (paysCoreFee) {
            checkAmount(least + CORE_FEE_UNIT * (coreFee - 1));
        }
    }

    private void checkAmount(long least) {
        if (withdrawal.amount() < least || withdrawal.amount() > MAX_AMOUNT) {
            throw Refusal.unpaid(
                    ErrorKind.INVALID_IDENTITY_CREDIT_WITHDRAWAL_TRANSITION_AMOUNT,
                    Unsigned.of(withdrawal.amount()),
                    least,
                    MAX_AMOUNT);
        }
    }

    /** Without a script, the newest enabled transfer key is paid, if it is a hash. */
    private Bytes payoutScript() {
        Identifier id = withdrawal.identityId();
        List<IdentityKey> keys = state.identity(id).orElseThrow().publicKeys().stream()
                .filter(key -> key.purpose() == Purpose.TRANSFER)
                .toList();
        if (keys.isEmpty()) {
            throw Refusal.unpaid(ErrorKind.MISSING_TRANSFER_KEY, id);
        }
        IdentityKey payee = keys.stream()
                .filter(key -> key.disabledAt().isEmpty())
                .max(Comparator.comparingLong(IdentityKey::id))
                .orElseThrow(() -> Refusal.unpaid(
                        ErrorKind.IDENTITY_PUBLIC_KEY_IS_DISABLED,
                        keys.get(keys.size() - 1).id()));
        return switch (payee.type()) {
            case ECDSA_HASH160 -> Bytes.fromHex("76a914" + payee.data().toHex() + "88ac");
            case BIP13_SCRIPT_HASH -> Bytes.fromHex("a914" + payee.data().toHex() + "87");
            default -> throw Refusal.unpaid(ErrorKind.NO_TRANSFER_KEY_FOR_CORE_WITHDRAWAL_AVAILABLE, id);
        };
    }

    private static boolean isFibonacci(long number) {
        long before = 1;
        long current = 1;
        while (current < number) {
            current += before;
            before = current - before;
        }
        return current == number;
    }
}
