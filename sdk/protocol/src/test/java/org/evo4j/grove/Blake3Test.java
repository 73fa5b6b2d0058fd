package org.evo4j.grove;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.bouncycastle.crypto.digests.Blake3Digest;
import org.junit.jupiter.api.Test;

class Blake3Test {
    @Test
    void agreesWithBouncyCastleAcrossBlockAndChunkEdges() {
        Random random = new Random(1);
        for (int length = 0; length < 70_000; length += length < 4200 ? 1 : 1021) {
            byte[] input = new byte[length];
            random.nextBytes(input);
            Blake3Digest digest = new Blake3Digest();
            digest.update(input, 0, length);
            byte[] expected = new byte[32];
            digest.doFinal(expected, 0);

            byte[] buffer = Blake3.buffer(length);
            System.arraycopy(input, 0, buffer, 0, length);
            assertThat(Blake3.hash(buffer, length)).as("%d bytes", length).isEqualTo(expected);
        }
    }
}
