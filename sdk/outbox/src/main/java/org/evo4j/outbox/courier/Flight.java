package org.evo4j.outbox.courier;

import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import org.evo4j.client.delivery.Finding;
import org.evo4j.client.state.Observed;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.Row;
import org.jspecify.annotations.Nullable;

/**
 * What one worker has seen of one row under one nonce. None of it is stored: after a crash the bytes are sent and asked
 * about again. Times are readings of the monotonic clock.
 */
final class Flight {
    final long nonce;
    final long startedAt;

    /** The last proved state in which the nonce was open. */
    @Nullable
    Observed<NonceState> lastOpen;

    /** Whether signing it again has failed, so that its bytes are sent as they are. */
    boolean unsignable;

    /** What the proofs said. It cannot change, so it is not read again while nodes are asked for the reason. */
    @Nullable
    Finding finding;

    /** How often the finding was put off because the state moved between reads. */
    int postponements;

    int questions;
    int answeredSends;
    boolean saidInChain;
    final Set<URI> asked = new HashSet<>();

    private @Nullable Sends sends;

    Flight(long nonce, long now) {
        this.nonce = nonce;
        this.startedAt = now;
    }

    /** The sends of the row's latest bytes. */
    Sends sends(Row row) {
        if (sends == null || !sends.hash.equals(row.latest().hash())) {
            sends = new Sends(row.latest().hash());
        }
        return sends;
    }
}
