package org.evo4j.kind.funds;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;

/** The small writes with which an outbox ends a payment that is no longer sent.  */
public final class NonceClosers {
    private NonceClosers() {}

    /** A transfer to the address of one of the identity's own transfer keys. It spends a later nonce, so that the payment's is skipped. */
    public static UnsignedWrite ofIdentity(IdentityKey transferKey, WriteContext context) {
        PlatformAddress own = PlatformAddress.ofKeyHash(transferKey.hash());
        return new TransferToAddressesKind()
                .check(new CreditRequest.TransferToAddresses(Map.of(own, Amounts.LEAST_OUTPUT)), context);
    }

    /**
     * The create of an identity that no one controls. An address cannot skip a nonce, so this competes for the
     * payment's, and the identity shows which of the two ran.
     */
    public static UnsignedWrite ofAddress(WriteContext context) {
        return new IdentityCreateKind()
                .check(new IdentityRequest.Create(keysFor(context.authorId()), Amounts.LEAST_FUNDING), context);
    }

    static boolean isOfAnAddress(SignedTransition signed) {
        return signed.funds().map(SignedFunds::transition).orElse(null) instanceof IdentityCreateFromAddresses create
                && create.inputs().size() == 1
                && create.newKeys().equals(keysFor(signed.ownerId()));
    }

    /** No one has a key with this hash. Nodes would charge for refusing one that an identity holds. */
    private static List<IdentityKey> keysFor(Identifier authorId) {
        return List.of(IdentityKey.of(
                0,
                Purpose.AUTHENTICATION,
                SecurityLevel.MASTER,
                KeyType.ECDSA_HASH160,
                Bytes.of(Hashes.hash160(authorId.toArray()))));
    }
}
