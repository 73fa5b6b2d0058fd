package org.evo4j.funds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.funds.FundsTransition.AddressFunding;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.AddressWithdrawal;
import org.evo4j.funds.FundsTransition.ByIdentity;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreate;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUp;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;

/** Reads one transition. A new key's signature stands among the key's fields, so those are gathered on the way. */
final class FundsReader {
    private final ByteReader in;
    private final List<Bytes> ofNewKeys = new ArrayList<>();

    private FundsReader(byte[] bytes) {
        in = new ByteReader(bytes, "transition");
    }

    static Optional<SignedFunds> read(byte[] bytes) {
        FundsReader reader = new FundsReader(bytes);
        // What does not encode to the same bytes, such as unsorted addresses, would be shown as other than nodes read
        // it.
        return reader.fields().map(reader::withSignatures).filter(signed -> Arrays.equals(signed.toBytes(), bytes));
    }

    private Optional<FundsTransition> fields() {
        int tag = in.u8();
        int version = in.tag("transition version", tag == 0x05 ? 1 : 0);
        return Optional.ofNullable(
                switch (tag) {
                    case 0x03 -> new IdentityCreate(keys(), AssetLock.read(in), in.u16());
                    case 0x04 -> new IdentityTopUp(AssetLock.read(in), in.identifier(), in.u16());
                    case 0x05 ->
                        new CreditWithdrawal(
                                version,
                                in.identifier(),
                                in.u64(),
                                in.u32(),
                                in.u8(),
                                version == 0 ? Optional.of(in.bytes()) : in.optional(ByteReader::bytes),
                                in.u64(),
                                in.u16());
                    case 0x06 ->
                        new IdentityUpdate(
                                in.identifier(), in.u64(), in.u64(), keys(), in.list(ByteReader::u32), in.u16());
                    case 0x07 -> new CreditTransfer(in.identifier(), in.identifier(), in.u64(), in.u64(), in.u16());
                    case 0x09 -> new CreditTransferToAddresses(in.identifier(), outputs(), in.u64(), in.u16());
                    case 0x0a -> new IdentityCreateFromAddresses(keys(), inputs(), change(), strategy(), in.u16());
                    case 0x0b ->
                        new IdentityTopUpFromAddresses(inputs(), change(), in.identifier(), strategy(), in.u16());
                    case 0x0c -> new AddressTransfer(inputs(), outputs(), strategy(), in.u16());
                    case 0x0d ->
                        new AddressFunding(
                                AssetLock.read(in),
                                inputs(),
                                in.list(any -> new Output(address(), in.optionalU64())),
                                strategy(),
                                in.u16());
                    case 0x0e ->
                        new AddressWithdrawal(inputs(), change(), strategy(), in.u32(), in.u8(), in.bytes(), in.u16());
                    default -> null;
                });
    }

    private SignedFunds withSignatures(FundsTransition transition) {
        long keyId = transition instanceof ByIdentity ? in.u32() : 0;
        Bytes signature = FundsWriter.hasSignature(transition) ? in.bytes() : Bytes.EMPTY;
        List<Signatures.Witness> witnesses =
                FundsWriter.hasWitnesses(transition) ? in.list(any -> witness()) : List.of();
        return new SignedFunds(transition, new Signatures(keyId, signature, List.copyOf(ofNewKeys), witnesses));
    }

    private Signatures.Witness witness() {
        return in.tag("kind of witness", 1) == 0
                ? Signatures.Witness.of(in.bytes())
                : new Signatures.Witness(in.list(ByteReader::bytes), Optional.of(in.bytes()));
    }

    private List<IdentityKey> keys() {
        return in.list(any -> key());
    }

    private IdentityKey key() {
        boolean limited = in.tag("version of a new key", 1) == 1;
        long id = in.u32();
        KeyType type = known("key type", KeyType.values());
        Purpose purpose = known("key purpose", Purpose.values());
        SecurityLevel level =
                List.of(SecurityLevel.values()).get(in.tag("security level", SecurityLevel.values().length - 1));
        Optional<KeyBounds> bounds = in.optional(KeyBoundsCodec::read);
        boolean readOnly = in.bool();
        Bytes data = in.bytes();
        OptionalLong budget = limited ? in.optionalU64() : OptionalLong.empty();
        OptionalLong expiry = limited ? in.optionalU64() : OptionalLong.empty();
        ofNewKeys.add(in.bytes());
        return new IdentityKey(id, purpose, level, type, data, bounds, readOnly, OptionalLong.empty(), budget, expiry);
    }

    /** The last choice stands for all that this release does not know, and could not be written again. */
    private <T> T known(String what, T[] choices) {
        return choices[in.tag(what, choices.length - 2)];
    }

    private List<Input> inputs() {
        return in.list(any -> new Input(address(), in.u32(), in.u64()));
    }

    private List<Output> outputs() {
        return in.list(any -> new Output(address(), in.u64()));
    }

    private List<Output> change() {
        return in.optional(any -> new Output(address(), in.u64())).stream().toList();
    }

    private List<FeeStep> strategy() {
        return in.list(any -> new FeeStep(in.tag("kind of fee step", 1) == 0, in.u16()));
    }

    private PlatformAddress address() {
        return PlatformAddress.of(in.raw(PlatformAddress.SIZE));
    }
}
