package org.evo4j.funds;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.evo4j.codec.ByteWriter;
import org.evo4j.funds.FundsTransition.AddressFunding;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.AddressWithdrawal;
import org.evo4j.funds.FundsTransition.ByIdentity;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.IdentityCreate;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUp;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;

/** Writes one transition, with its signatures or as it is signed. */
final class FundsWriter {
    private final ByteWriter out = new ByteWriter();
    private final Optional<Signatures> signatures;

    private FundsWriter(Optional<Signatures> signatures) {
        this.signatures = signatures;
    }

    static byte[] signable(FundsTransition transition) {
        return new FundsWriter(Optional.empty()).fields(transition).toArray();
    }

    static byte[] signed(FundsTransition transition, Signatures signatures) {
        ByteWriter out = new FundsWriter(Optional.of(signatures)).fields(transition);
        if (transition instanceof ByIdentity) {
            out.uint(signatures.keyId());
        }
        if (hasSignature(transition)) {
            out.bytes(signatures.signature());
        }
        if (hasWitnesses(transition)) {
            out.list(signatures.witnesses(), FundsWriter::witness);
        }
        if (transition instanceof IdentityCreate create) {
            out.identifier(create.identityId());
        }
        return out.toArray();
    }

    static boolean hasSignature(FundsTransition transition) {
        return !hasWitnesses(transition) || transition instanceof AddressFunding;
    }

    static boolean hasWitnesses(FundsTransition transition) {
        return !(transition instanceof ByIdentity
                || transition instanceof IdentityCreate
                || transition instanceof IdentityTopUp);
    }

    private ByteWriter fields(FundsTransition transition) {
        if (transition instanceof IdentityCreate create) {
            begin(0x03).keys(create).out.raw(create.lock().bytes());
        } else if (transition instanceof IdentityTopUp topUp) {
            begin(0x04).out.raw(topUp.lock().bytes()).identifier(topUp.identityId());
        } else if (transition instanceof CreditWithdrawal withdrawal) {
            withdrawal(withdrawal);
        } else if (transition instanceof IdentityUpdate update) {
            begin(0x06)
                    .out
                    .identifier(update.identityId())
                    .uint(update.revision())
                    .uint(update.nonce());
            keys(update).out.list(update.disabledKeyIds(), ByteWriter::uint);
        } else if (transition instanceof CreditTransfer transfer) {
            begin(0x07)
                    .out
                    .identifier(transfer.identityId())
                    .identifier(transfer.recipientId())
                    .uint(transfer.amount())
                    .uint(transfer.nonce());
        } else if (transition instanceof CreditTransferToAddresses transfer) {
            begin(0x09).out.identifier(transfer.identityId());
            outputs(transfer).out.uint(transfer.nonce());
        } else if (transition instanceof IdentityCreateFromAddresses create) {
            begin(0x0a).keys(create).inputs(create).change(create).strategy(create);
        } else if (transition instanceof IdentityTopUpFromAddresses topUp) {
            begin(0x0b).inputs(topUp).change(topUp).out.identifier(topUp.identityId());
            strategy(topUp);
        } else if (transition instanceof AddressTransfer transfer) {
            begin(0x0c).inputs(transfer).outputs(transfer).strategy(transfer);
        } else if (transition instanceof AddressFunding funding) {
            begin(0x0d).out.raw(funding.lock().bytes());
            inputs(funding)
                    .byAddress(funding.outputs(), Output::address, output -> out.optionalU64(output.amount()))
                    .strategy(funding);
        } else if (transition instanceof AddressWithdrawal withdrawal) {
            begin(0x0e).inputs(withdrawal).change(withdrawal).strategy(withdrawal);
            out.uint(withdrawal.coreFeePerByte()).u8(withdrawal.pooling()).bytes(withdrawal.script());
        }
        return out.uint(transition.userFeeIncrease());
    }

    private FundsWriter begin(int tag) {
        out.u8(tag).u8(0);
        return this;
    }

    private void withdrawal(CreditWithdrawal withdrawal) {
        out.u8(0x05).u8(withdrawal.version()).identifier(withdrawal.identityId());
        out.uint(withdrawal.amount()).uint(withdrawal.coreFeePerByte()).u8(withdrawal.pooling());
        if (withdrawal.version() == 0) {
            out.bytes(withdrawal.script().orElseThrow());
        } else {
            out.optional(withdrawal.script(), ByteWriter::bytes);
        }
        out.uint(withdrawal.nonce());
    }

    private FundsWriter keys(FundsTransition transition) {
        List<IdentityKey> keys = transition.newKeys();
        out.uint(keys.size());
        for (int i = 0; i < keys.size(); i++) {
            IdentityKey key = keys.get(i);
            out.bool(key.isLimited())
                    .uint(key.id())
                    .uint(key.type().code())
                    .uint(key.purpose().code())
                    .uint(key.securityLevel().code());
            out.optional(key.bounds(), KeyBoundsCodec::write)
                    .bool(key.readOnly())
                    .bytes(key.data());
            if (key.isLimited()) {
                out.optionalU64(key.totalBudget()).optionalU64(key.expiresAt());
            }
            if (signatures.isPresent()) {
                out.bytes(signatures.get().ofNewKeys().get(i));
            }
        }
        return this;
    }

    private FundsWriter inputs(FundsTransition transition) {
        return byAddress(
                transition.inputs(),
                Input::address,
                input -> out.uint(input.nonce()).uint(input.amount()));
    }

    private FundsWriter outputs(FundsTransition transition) {
        return byAddress(
                transition.outputs(),
                Output::address,
                output -> out.uint(output.amount().orElseThrow()));
    }

    private FundsWriter change(FundsTransition transition) {
        out.optional(
                transition.outputs().stream().findFirst(),
                (same, output) ->
                        out.raw(output.address().bytes()).uint(output.amount().orElseThrow()));
        return this;
    }

    private FundsWriter strategy(FundsTransition transition) {
        out.list(
                transition.feeStrategy(),
                (same, step) -> out.bool(!step.fromInput()).uint(step.index()));
        return this;
    }

    private <T> FundsWriter byAddress(List<T> items, Function<T, PlatformAddress> address, Consumer<T> rest) {
        Map<PlatformAddress, T> map = new HashMap<>();
        items.forEach(item -> map.put(address.apply(item), item));
        out.map(map, Comparator.naturalOrder(), (same, key) -> out.raw(key.bytes()), (same, item) -> rest.accept(item));
        return this;
    }

    private static void witness(ByteWriter out, Signatures.Witness witness) {
        witness.script()
                .ifPresentOrElse(
                        script -> out.u8(1)
                                .list(witness.signatures(), ByteWriter::bytes)
                                .bytes(script),
                        () -> out.u8(0).bytes(witness.signatures().get(0)));
    }
}
