package org.evo4j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.QuorumKeys;
import org.junit.jupiter.api.Test;

class VerifierTest {
    private static final String LAYER = "21" + "01" + "ab".repeat(32) + "00";
    private static final String OLD_ENVELOPE = "00" + LAYER + "01";
    private static final String NEW_ENVELOPE = "0100" + LAYER;
    private static final Bytes HASH = Bytes.of(new byte[32]);

    private final AtomicInteger pairings = new AtomicInteger();
    private final Verifier verifier = new Verifier(
            "chain", 4, QuorumKeys.fixed(Map.of(HASH, Bytes.of(new byte[48]))), (key, digest, signature) -> {
                pairings.incrementAndGet();
                return signature[0] == 0;
            });

    private void verify(String proof, int protocol, long height, int signature) {
        BlockInfo block = new BlockInfo(height, 1, Instant.EPOCH, ProtocolVersion.of(protocol), "chain");
        Bytes signed = Bytes.of(Arrays.copyOf(new byte[] {(byte) signature}, 96));
        verifier.verify(
                Evidence::root,
                Bytes.fromHex(proof).toArray(),
                null,
                new BlockSignature(block, 4, HASH, 0, HASH, signed));
    }

    @Test
    void theOldEnvelopeEndsWithProtocol11() {
        verify(OLD_ENVELOPE, 11, 1, 0);
        assertThatThrownBy(() -> verify(OLD_ENVELOPE, 12, 1, 0))
                .isInstanceOf(InvalidProofException.class)
                .hasMessageContaining("old envelope");
    }

    @Test
    void anUnknownFormIsNoFaultOnlyWhereTheProtocolMayHaveOne() {
        assertThatThrownBy(() -> verify("0100017000", 14, 1, 0)).isInstanceOf(InvalidProofException.class);
        assertThatThrownBy(() -> verify("0100017000", 15, 1, 0)).isInstanceOf(UpgradeRequiredException.class);
        assertThatThrownBy(() -> verify("0100011000", 15, 1, 0)).isInstanceOf(InvalidProofException.class);
    }

    @Test
    void aBlockIsCheckedOnceEvenByManyThreads() {
        IntStream.range(0, 200).parallel().forEach(i -> verify(NEW_ENVELOPE, 14, 1, 0));
        assertThat(pairings).hasValue(1);

        verify(NEW_ENVELOPE.replace("abab", "abac"), 14, 1, 0);
        assertThat(pairings).as("another root").hasValue(2);
        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> verify(NEW_ENVELOPE, 14, 1, 1)).hasMessageContaining("did not sign");
        }
    }

    @Test
    void onlyTheLatestBlocksAreRemembered() {
        IntStream.rangeClosed(0, SignatureChecker.REMEMBERED_BLOCKS)
                .forEach(height -> verify(NEW_ENVELOPE, 14, height, 0));
        pairings.set(0);
        verify(NEW_ENVELOPE, 14, 1, 0);
        assertThat(pairings).hasValue(0);
        verify(NEW_ENVELOPE, 14, 0, 0);
        assertThat(pairings).hasValue(1);
    }
}
