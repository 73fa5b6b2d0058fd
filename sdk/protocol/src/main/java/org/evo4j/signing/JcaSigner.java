package org.evo4j.signing;

import com.fasterxml.jackson.annotation.JsonValue;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.Signature;

/** Signs with a key of a JCA provider. */
record JcaSigner(PrivateKey key, Provider provider) implements Signer {
    @Override
    public byte[] sign(byte[] digest) throws GeneralSecurityException {
        Signature signature = Signature.getInstance("NONEwithECDSA", provider);
        signature.initSign(key);
        signature.update(digest);
        return signature.sign();
    }

    /** Leaves out the key. */
    @JsonValue
    @Override
    public String toString() {
        return "a signer of " + provider.getName();
    }
}
