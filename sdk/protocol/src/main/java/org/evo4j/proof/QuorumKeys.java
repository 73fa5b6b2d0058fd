package org.evo4j.proof;

import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;

/** A trusted source of quorums' public keys. Every proof is only as good as this source. */
@FunctionalInterface
public interface QuorumKeys {
    /**
     * Returns a quorum's 48-byte BLS public key, or nothing if the source does not know it yet. A source that keeps a
     * copy refreshes it before it answers with nothing.
     *
     * @param quorumHash in the byte order that proofs carry
     */
    Optional<Bytes> publicKey(int quorumType, Bytes quorumHash);

    /** Returns a source that knows just these keys, by quorum hash. */
    static QuorumKeys fixed(Map<Bytes, Bytes> keys) {
        Map<Bytes, Bytes> copy = Map.copyOf(keys);
        return (type, hash) -> Optional.ofNullable(copy.get(hash));
    }
}
