package org.evo4j.client.state;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Lookups;
import org.evo4j.client.read.Answer;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/** Verifies answers, and waits for a quorum's key no longer than for a node. */
public final class ProofChecker {
    private final Verifier verifier;
    private final QuorumKeys keys;
    private final String source;
    private final Lookups lookups;

    /** {@code source} is what errors call the keys' source. */
    public ProofChecker(Network network, QuorumKeys keys, String source, Lookups lookups) {
        this.verifier = new Verifier(network.chainId(), network.quorumType(), keys);
        this.keys = keys;
        this.source = source;
        this.lookups = lookups;
    }

    <T> Verified<T> verify(Answer<T> answer, CallDeadline deadline) {
        return answer.verify(within(deadline));
    }

    Verifier within(CallDeadline deadline) {
        return verifier.withKeys((type, hash) ->
                Optional.of(lookups.get(source, hash, () -> lookUp(type, hash), deadline.forAttempt())));
    }

    private Bytes lookUp(int type, Bytes hash) {
        Optional<Bytes> key;
        try {
            key = keys.publicKey(type, hash);
        } catch (RuntimeException | LinkageError e) {
            String message = String.valueOf(e.getMessage());
            throw e instanceof RuntimeException named && message.contains(source)
                    ? named
                    : new Evo4jException(source + " failed: " + message, e);
        }
        return key.orElseThrow(() -> new Evo4jException(source + " does not list it"));
    }
}
