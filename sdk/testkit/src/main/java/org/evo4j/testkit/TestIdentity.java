package org.evo4j.testkit;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;

/**
 * A funded identity on a {@link Devnet}. Key 0 is its master key, key 1 a critical key that may sign any document or
 * contract, and key 2 its transfer key. All are throwaways: never fund them.
 */
public final class TestIdentity {
    private static final int KEY_ID = 1;

    private final Identifier id;
    private final TestKey master;
    private final TestKey key;
    private final TestKey transfer;

    TestIdentity(Identifier id, int number) {
        this.id = id;
        this.master = TestKey.of(-1 - 2 * number);
        this.key = TestKey.of(-2 - 2 * number);
        this.transfer = TestKey.of(Integer.MIN_VALUE + number);
    }

    /** Returns its id. */
    public Identifier id() {
        return id;
    }

    /** Returns the id of the key that signs. */
    public int keyId() {
        return KEY_ID;
    }

    /** Returns the public half of the key that signs. */
    public IdentityKey publicKey() {
        return key.as(KEY_ID, Purpose.AUTHENTICATION, SecurityLevel.CRITICAL);
    }

    /** Returns the private half in wallet import format. It is a throwaway: never fund it. */
    public String privateKeyWif() {
        return key.wif();
    }

    /** Returns a new signer for that key. */
    public PrivateKeySigner signer() {
        return key.signer();
    }

    /** Signs any transition with that key, valid or not. */
    public SignedTransition sign(Transition transition) {
        byte[] signature = signer().sign(Hashes.doubleSha256(transition.signableBytes()));
        return SignedTransition.of(transition, KEY_ID, Bytes.of(signature));
    }

    /**
     * Returns a new signer for the master key, which signs changes of keys.
     *
     * @since 0.2.0
     */
    public PrivateKeySigner masterSigner() {
        return master.signer();
    }

    /**
     * Returns a new signer for the transfer key, which signs transfers and withdrawals of credits.
     *
     * @since 0.2.0
     */
    public PrivateKeySigner transferSigner() {
        return transfer.signer();
    }

    /**
     * Returns the master key in wallet import format.
     *
     * @since 0.2.0
     */
    public String masterKeyWif() {
        return master.wif();
    }

    /**
     * Returns the transfer key in wallet import format.
     *
     * @since 0.2.0
     */
    public String transferKeyWif() {
        return transfer.wif();
    }

    /**
     * Returns a new ring of all three keys.
     *
     * @since 0.2.0
     */
    public KeyRing keyRing() {
        return KeyRing.of(masterSigner(), signer(), transferSigner());
    }

    Identity withBalance(long credits) {
        return new Identity(
                id,
                List.of(
                        master.as(0, Purpose.AUTHENTICATION, SecurityLevel.MASTER),
                        publicKey(),
                        transfer.as(2, Purpose.TRANSFER, SecurityLevel.CRITICAL)),
                credits,
                0);
    }

    /** Returns the id. */
    @Override
    public String toString() {
        return id.toString();
    }
}
