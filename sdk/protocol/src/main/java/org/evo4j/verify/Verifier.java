package org.evo4j.verify;

import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.crypto.Bls;
import org.evo4j.crypto.Curves;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.proof.UnknownQuorumException;
import org.jspecify.annotations.Nullable;

/** Verifies answers from one chain. It knows no clock, so freshness is the caller's to judge. Thread-safe. */
public final class Verifier {
    private final SignatureChecker signatures;
    private final QuorumKeys keys;

    public Verifier(String chainId, int quorumType, QuorumKeys keys) {
        // Chosen at the first check, so that no library loads for a client that never needs it.
        this(
                chainId,
                quorumType,
                keys,
                (key, message, signature) -> Curves.bls().verify(key, message, signature));
    }

    public Verifier(String chainId, int quorumType, QuorumKeys keys, Bls bls) {
        this(new SignatureChecker(chainId, quorumType, bls), keys);
    }

    private Verifier(SignatureChecker signatures, QuorumKeys keys) {
        this.signatures = signatures;
        this.keys = keys;
    }

    /** Returns a verifier that reaches the same trusted keys in another way. The two share the blocks that have passed. */
    public Verifier withKeys(QuorumKeys sameKeys) {
        return new Verifier(signatures, sameKeys);
    }

    /**
     * Returns the proved answer to a claim.
     *
     * @param companion the second proof of the one answer that has two
     * @throws InvalidProofException if the node is at fault
     * @throws UnknownQuorumException if the signer's key is not to be had
     * @throws UpgradeRequiredException on an unknown form. This too can be a lie, so another node is worth asking
     * @throws DecodeException if the proof holds but its content cannot be decoded, as with a stale contract
     */
    public <T> Verified<T> verify(Claim<T> claim, byte[] proof, byte @Nullable [] companion, BlockSignature signature) {
        Evidence evidence = Evidence.parse(proof, companion, signature.block().protocol());
        return signed(evidence.root(), signature, () -> claim.read(evidence));
    }

    /** Reads a proof without checking whose state it is of, for a client that believes nodes. */
    public static <T> T unchecked(Claim<T> claim, byte[] proof, ProtocolVersion protocol) {
        return claim.read(Evidence.parse(proof, null, protocol));
    }

    /** Checks that the quorum signed a block with this state root, and only then reads what follows from that. */
    public <T> Verified<T> signed(Bytes root, BlockSignature signature, Supplier<T> content) {
        Bytes key = signatures.check(signature, root, keys);
        return new Verified<>(content.get(), root, signature.block(), signature.quorumType(), key);
    }
}
