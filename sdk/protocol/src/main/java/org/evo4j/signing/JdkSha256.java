package org.evo4j.signing;

import java.security.MessageDigest;
import org.bouncycastle.crypto.ExtendedDigest;
import org.evo4j.codec.Hashes;

/** Lends Bouncy Castle the JDK's SHA-256, which uses the processor's own instructions. A nonce takes ten hashes. */
final class JdkSha256 implements ExtendedDigest {
    private final MessageDigest digest = Hashes.newSha256();

    @Override
    public String getAlgorithmName() {
        return digest.getAlgorithm();
    }

    @Override
    public int getDigestSize() {
        return 32;
    }

    @Override
    public int getByteLength() {
        return 64;
    }

    @Override
    public void update(byte in) {
        digest.update(in);
    }

    @Override
    public void update(byte[] in, int offset, int length) {
        digest.update(in, offset, length);
    }

    @Override
    public int doFinal(byte[] out, int offset) {
        System.arraycopy(digest.digest(), 0, out, offset, getDigestSize());
        return getDigestSize();
    }

    @Override
    public void reset() {
        digest.reset();
    }
}
