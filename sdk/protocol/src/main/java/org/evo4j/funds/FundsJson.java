package org.evo4j.funds;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.FundsTransition.AddressFunding;
import org.evo4j.funds.FundsTransition.AddressWithdrawal;
import org.evo4j.funds.FundsTransition.ByIdentity;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreate;
import org.evo4j.funds.FundsTransition.IdentityTopUp;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.OfIdentity;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.IdentityKey;

/** The members that {@code evo4j decode transition} prints. */
public final class FundsJson {
    private FundsJson() {}

    public static void write(Map<String, Object> json, SignedFunds signed) {
        FundsTransition transition = signed.transition();
        json.put("userFeeIncrease", transition.userFeeIncrease());
        if (transition instanceof OfIdentity named) {
            json.put("identityId", named.identityId());
        }
        if (transition instanceof ByIdentity own) {
            json.put("nonce", Unsigned.of(own.nonce()));
            json.put("keyId", signed.signatures().keyId());
        }
        writeOwnFields(json, transition);
        if (!transition.newKeys().isEmpty() || transition instanceof IdentityUpdate) {
            json.put(
                    "publicKeys",
                    transition.newKeys().stream().map(FundsJson::key).toList());
        }
        boolean spends = FundsWriter.hasWitnesses(transition);
        if (spends) {
            json.put(
                    "inputs", transition.inputs().stream().map(FundsJson::input).toList());
        }
        if (spends || transition instanceof CreditTransferToAddresses) {
            json.put(
                    "outputs",
                    transition.outputs().stream().map(FundsJson::output).toList());
        }
        if (spends) {
            json.put(
                    "feeStrategy",
                    transition.feeStrategy().stream().map(FundsJson::step).toList());
        }
    }

    private static void writeOwnFields(Map<String, Object> json, FundsTransition transition) {
        if (transition instanceof IdentityCreate create) {
            json.put("assetLock", create.lock().toMap());
        } else if (transition instanceof IdentityTopUp topUp) {
            json.put("assetLock", topUp.lock().toMap());
        } else if (transition instanceof AddressFunding funding) {
            json.put("assetLock", funding.lock().toMap());
        } else if (transition instanceof CreditTransfer transfer) {
            json.put("recipientId", transfer.recipientId());
            json.put("amount", Unsigned.of(transfer.amount()));
        } else if (transition instanceof IdentityUpdate update) {
            json.put("revision", Unsigned.of(update.revision()));
            json.put("disabledKeyIds", update.disabledKeyIds());
        } else if (transition instanceof CreditWithdrawal withdrawal) {
            json.put("amount", Unsigned.of(withdrawal.amount()));
            json.put("coreFeePerByte", withdrawal.coreFeePerByte());
            withdrawal.script().ifPresent(script -> json.put("outputScript", script));
            withdrawal.withdrawalId().ifPresent(id -> json.put("withdrawalId", id));
        } else if (transition instanceof AddressWithdrawal withdrawal) {
            json.put("coreFeePerByte", withdrawal.coreFeePerByte());
            json.put("outputScript", withdrawal.script());
        }
    }

    private static Map<String, Object> key(IdentityKey key) {
        Map<String, Object> map = new LinkedHashMap<>(key.toMap());
        Optional.ofNullable(map.remove("contractBounds")).ifPresent(bounds -> map.put("bounds", bounds));
        return map;
    }

    private static Map<String, Object> input(Input input) {
        return new TreeMap<>(Map.of(
                "address", input.address().bytes(), "nonce", input.nonce(), "amount", Unsigned.of(input.amount())));
    }

    private static Map<String, Object> output(Output output) {
        Map<String, Object> map =
                new TreeMap<>(Map.of("address", output.address().bytes()));
        output.amount().ifPresent(amount -> map.put("amount", Unsigned.of(amount)));
        return map;
    }

    private static Map<String, Object> step(FeeStep step) {
        return new TreeMap<>(Map.of("from", step.fromInput() ? "input" : "output", "index", step.index()));
    }
}
