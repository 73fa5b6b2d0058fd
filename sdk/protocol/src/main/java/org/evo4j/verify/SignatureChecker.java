package org.evo4j.verify;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.crypto.Bls;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/** Checks quorum signatures for one chain, and remembers the latest blocks that passed. Thread-safe. */
final class SignatureChecker {
    static final int REMEMBERED_BLOCKS = 1024;

    private final String chainId;
    private final int quorumType;

    private final Bls bls;
    private final Map<Signed, Bytes> passed = new LinkedHashMap<>();

    /** Answers from one block tend to arrive together. The first does the pairing while the rest wait for it. */
    private final List<ReentrantLock> stripes =
            Stream.generate(ReentrantLock::new).limit(16).toList();

    private record Signed(BlockSignature signature, Bytes root) {}

    SignatureChecker(String chainId, int quorumType, Bls bls) {
        this.chainId = chainId;
        this.quorumType = quorumType;

        this.bls = bls;
    }

    /** Returns the key that the signature holds under. */
    Bytes check(BlockSignature signature, Bytes root, QuorumKeys keys) {
        Signed signed = new Signed(signature, root);
        Bytes known = passedUnder(signed);
        if (known != null) {
            return known;
        }
        checkFields(signature);
        Bytes key = publicKey(keys, signature.quorumHash());
        ReentrantLock stripe = stripes.get(Math.floorMod(signed.hashCode(), stripes.size()));
        stripe.lock();
        try {
            if (passedUnder(signed) == null
                    && !bls.verify(
                            key.toArray(),
                            signature.digest(root),
                            signature.signature().toArray())) {
                throw new InvalidProofException("quorum " + signature.quorumHash() + " did not sign root " + root
                        + " at height " + signature.block().height());
            }
            remember(signed, key);
            return key;
        } finally {
            stripe.unlock();
        }
    }

    private void checkFields(BlockSignature signature) {
        String claimed = signature.block().chainId();
        if (!claimed.equals(chainId)) {
            throw new InvalidProofException("the answer is for chain "
                    + Json.printable(claimed.substring(0, Math.min(claimed.length(), 50))) + ", not " + chainId);
        }
        if (signature.quorumType() != quorumType) {
            throw new InvalidProofException(
                    "the answer names a quorum of type " + signature.quorumType() + ", not " + quorumType);
        }
        if (signature.quorumHash().size() != 32
                || signature.blockIdHash().size() != 32
                || signature.signature().size() != Bls.SIGNATURE_SIZE) {
            throw new InvalidProofException("the answer's quorum hash, block hash or signature has the wrong length");
        }
    }

    private Bytes publicKey(QuorumKeys keys, Bytes quorumHash) {
        Optional<Bytes> key;
        try {
            key = keys.publicKey(quorumType, quorumHash);
        } catch (RuntimeException sourceFailed) {
            throw new UnknownQuorumException(quorumType, quorumHash, sourceFailed);
        }
        if (key.isPresent() && key.get().size() != Bls.KEY_SIZE) {
            throw new UnknownQuorumException(
                    quorumType, quorumHash, new DecodeException("the source's key does not have 48 bytes"));
        }
        return key.orElseThrow(() -> new UnknownQuorumException(quorumType, quorumHash, null));
    }

    private synchronized @Nullable Bytes passedUnder(Signed signed) {
        return passed.get(signed);
    }

    private synchronized void remember(Signed signed, Bytes key) {
        if (passed.put(signed, key) == null && passed.size() > REMEMBERED_BLOCKS) {
            passed.remove(passed.keySet().iterator().next());
        }
    }
}
