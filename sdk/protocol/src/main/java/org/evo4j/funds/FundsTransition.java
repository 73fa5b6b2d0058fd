package org.evo4j.funds;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;

/** What a transition of identities or credits says, before it is signed. Lists of addresses are in the order of their bytes. */
public sealed interface FundsTransition {
    /** The contract in which Platform keeps a document for each withdrawal. */
    Identifier WITHDRAWALS = Identifier.parse("4fJLR2GYTPFdomuTVvNy3VRrvWgvkKPzqehEBpNf2nk6");

    String WITHDRAWAL_TYPE = "withdrawal";

    int userFeeIncrease();

    /** Its name for users, such as {@code creditTransfer}. */
    default String operation() {
        return operationOf(getClass());
    }

    static String operationOf(Class<? extends FundsTransition> type) {
        String name = type.getSimpleName();
        return Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }

    default List<IdentityKey> newKeys() {
        return List.of();
    }

    default List<Input> inputs() {
        return List.of();
    }

    default List<Output> outputs() {
        return List.of();
    }

    default List<FeeStep> feeStrategy() {
        return List.of();
    }

    /** The bytes that every party signs. */
    default byte[] signableBytes() {
        return FundsWriter.signable(this);
    }

    /** What is the same in all versions of one write: the signed bytes, up to the fee increase at their end. */
    default byte[] bytesWithoutFee() {
        byte[] all = signableBytes();
        return Arrays.copyOf(
                all, all.length - new ByteWriter().uint(userFeeIncrease()).size());
    }

    /** Credits that leave an address, whose nonce must be one below this. */
    record Input(PlatformAddress address, long nonce, long amount) {}

    /** Credits that reach an address. Only the output that takes the rest of an asset lock has no amount. */
    record Output(PlatformAddress address, OptionalLong amount) {
        public Output(PlatformAddress address, long amount) {
            this(address, OptionalLong.of(amount));
        }
    }

    /** Where the fee comes from: what an input's address has left, or an output. */
    record FeeStep(boolean fromInput, int index) {}

    /** One that names the identity which sends it, or which it makes or funds. */
    sealed interface OfIdentity extends FundsTransition {
        Identifier identityId();
    }

    /** One that an identity signs, under its own nonce. */
    sealed interface ByIdentity extends OfIdentity {
        long nonce();
    }

    record IdentityCreate(List<IdentityKey> newKeys, AssetLock lock, int userFeeIncrease) implements OfIdentity {
        @Override
        public Identifier identityId() {
            return lock.identityId();
        }
    }

    record IdentityTopUp(AssetLock lock, Identifier identityId, int userFeeIncrease) implements OfIdentity {}

    /** Version 0 always has a script. Without one, a masternode's payout address gets the credits. */
    record CreditWithdrawal(
            int version,
            Identifier identityId,
            long amount,
            long coreFeePerByte,
            int pooling,
            Optional<Bytes> script,
            long nonce,
            int userFeeIncrease)
            implements ByIdentity {
        /** The id of the document that Platform makes for it. */
        public Optional<Identifier> withdrawalId() {
            return script.map(known -> Identifier.of(Hashes.doubleSha256(new ByteWriter()
                    .identifier(WITHDRAWALS)
                    .identifier(identityId)
                    .raw(WITHDRAWAL_TYPE.getBytes(UTF_8))
                    .fixed(nonce, 8)
                    .raw(known)
                    .toArray())));
        }
    }

    /** {@code revision} is the one that it makes. */
    record IdentityUpdate(
            Identifier identityId,
            long revision,
            long nonce,
            List<IdentityKey> newKeys,
            List<Long> disabledKeyIds,
            int userFeeIncrease)
            implements ByIdentity {}

    record CreditTransfer(Identifier identityId, Identifier recipientId, long amount, long nonce, int userFeeIncrease)
            implements ByIdentity {}

    record CreditTransferToAddresses(Identifier identityId, List<Output> outputs, long nonce, int userFeeIncrease)
            implements ByIdentity {}

    /** It has at most one output. */
    record IdentityCreateFromAddresses(
            List<IdentityKey> newKeys,
            List<Input> inputs,
            List<Output> outputs,
            List<FeeStep> feeStrategy,
            int userFeeIncrease)
            implements OfIdentity {
        @Override
        public Identifier identityId() {
            return idFrom(inputs);
        }

        /** The id depends on nothing but the inputs' addresses and nonces. */
        public static Identifier idFrom(List<Input> inputs) {
            ByteWriter out = new ByteWriter().uint(inputs.size());
            for (Input input : inputs) {
                // Here alone, the bytes of a number come lowest first.
                byte[] nonce = new ByteWriter().uint(input.nonce()).toArray();
                out.raw(input.address().bytes()).u8(nonce[0]);
                for (int i = nonce.length - 1; i > 0; i--) {
                    out.u8(nonce[i]);
                }
            }
            return Identifier.of(Hashes.doubleSha256(out.toArray()));
        }
    }

    /** It has at most one output. */
    record IdentityTopUpFromAddresses(
            List<Input> inputs,
            List<Output> outputs,
            Identifier identityId,
            List<FeeStep> feeStrategy,
            int userFeeIncrease)
            implements OfIdentity {}

    record AddressTransfer(List<Input> inputs, List<Output> outputs, List<FeeStep> feeStrategy, int userFeeIncrease)
            implements FundsTransition {}

    record AddressFunding(
            AssetLock lock, List<Input> inputs, List<Output> outputs, List<FeeStep> feeStrategy, int userFeeIncrease)
            implements FundsTransition {}

    /** It has at most one output. */
    record AddressWithdrawal(
            List<Input> inputs,
            List<Output> outputs,
            List<FeeStep> feeStrategy,
            long coreFeePerByte,
            int pooling,
            Bytes script,
            int userFeeIncrease)
            implements FundsTransition {}
}
