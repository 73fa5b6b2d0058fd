package org.evo4j.block;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteWriter;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/** Responses that may have been tampered with. */
final class Altered {
    private Altered() {}

    /** Returns what verifies, or nothing. Any error but the three of a refusal escapes. */
    static List<Verified<List<ProvedTransition>>> accepted(Supplier<List<BlockProof>> read, Verifier verifier) {
        try {
            return read.get().stream().map(proof -> proof.verify(verifier)).toList();
        } catch (InvalidProofException | UnknownQuorumException | UpgradeRequiredException refused) {
            return List.of();
        }
    }

    /** Changes a bit or a byte, cuts a piece out, or copies one piece over another. */
    static Bytes atRandom(Bytes honest, Random random) {
        byte[] bytes = honest.toArray();
        int at = random.nextInt(bytes.length);
        int size = Math.min(1 + random.nextInt(40), bytes.length - at);
        switch (random.nextInt(8)) {
            case 0 ->
                bytes = new ByteWriter()
                        .raw(Arrays.copyOf(bytes, at))
                        .raw(Arrays.copyOfRange(bytes, at + size, bytes.length))
                        .toArray();
            case 1, 2 -> System.arraycopy(bytes, random.nextInt(bytes.length - size + 1), bytes, at, size);
            case 3, 4 -> bytes[at] = (byte) random.nextInt();
            default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        }
        return Bytes.of(bytes);
    }
}
