package org.evo4j.signing;

import com.fasterxml.jackson.annotation.JsonIgnoreType;
import java.security.PrivateKey;
import java.security.Provider;

/**
 * Signs with one secp256k1 key, wherever that is kept. A lambda over a KMS or an HSM fits. It may be called from several
 * threads at once.
 */
@FunctionalInterface
@JsonIgnoreType
public interface Signer {
    /**
     * Signs a digest with ECDSA, as it is: <b>it must not be hashed again</b>. The digest is the double SHA-256 of a
     * transition's signable bytes.
     *
     * @param digest 32 bytes
     * @return the signature in DER, or as 64 bytes of r and s, or as 65 with a recovery byte first or last. S may be
     *     high. evo4j normalises it and checks it against the identity's key before it is used
     * @throws Exception for any failure, which costs no nonce
     */
    byte[] sign(byte[] digest) throws Exception;

    /** Returns a signer for a private key in Dash's wallet import format. */
    static PrivateKeySigner fromWif(String wif) {
        return PrivateKeySigner.parseWif(wif.strip());
    }

    /** Returns a signer for a private key of 64 hex digits. */
    static PrivateKeySigner fromHex(String hex) {
        return PrivateKeySigner.parseHex(hex.strip());
    }

    /** Returns a signer for a private key of 32 bytes, which are copied. */
    static PrivateKeySigner fromBytes(byte[] key) {
        return new PrivateKeySigner(key.clone());
    }

    /** Returns a signer for a secp256k1 key of a JCA provider that offers {@code NONEwithECDSA}, such as SunPKCS11. */
    static Signer fromJca(PrivateKey key, Provider provider) {
        if (provider.getService("Signature", "NONEwithECDSA") == null) {
            throw new SigningException("provider " + provider.getName()
                    + " has no NONEwithECDSA, which signs a digest without hashing it");
        }
        return new JcaSigner(key, provider);
    }
}
