package org.evo4j.outbox.courier;

import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.client.delivery.Reply;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.nonce.NonceState;

/** How nodes have replied to one version's bytes, and when to send them next. */
final class Sends {
    private static final long RESEND = Duration.ofSeconds(4).toNanos();
    private static final long LONGEST_RESEND = Duration.ofSeconds(30).toNanos();
    private static final long OVERTAKEN_RESEND = Duration.ofSeconds(1).toNanos();
    private static final long AFTER_FAILURE = Duration.ofMillis(100).toNanos();

    /** One node's refusal may be a lie, or lag. */
    private static final int WITNESSES = 3;

    private static final int PATIENT_SENDS = 8;

    final Bytes hash;
    final Set<URI> tried = new HashSet<>();
    private final Set<URI> takers = new HashSet<>();
    private final Map<URI, ConsensusError> refusers = new LinkedHashMap<>();
    private int count;
    private int fruitless;
    private long sentAt;
    private long pause;
    private long tipWhenSent;

    Sends(Bytes hash) {
        this.hash = hash;
    }

    boolean wasSent() {
        return count > 0;
    }

    /** Bytes that later nonces have passed were probably dropped, so they do not wait out the whole pause. */
    boolean isDue(long now, NonceState state, long nonce) {
        boolean overtaken = state.tip() > nonce && count <= PATIENT_SENDS;
        return count == 0
                || now - sentAt
                        >= (overtaken || state.tip() > tipWhenSent + NonceState.WINDOW
                                ? Math.min(pause, OVERTAKEN_RESEND)
                                : pause);
    }

    void record(URI node, Optional<Reply> reply, long now, NonceState state) {
        count++;
        sentAt = now;
        tipWhenSent = state.tip();
        Reply said = reply.orElse(null);
        if (said instanceof Reply.Refused refused) {
            takers.remove(node);
            refusers.put(node, refused.error());
        } else if (said instanceof Reply.Taken) {
            refusers.remove(node);
            takers.add(node);
        }
        if (said != null && !said.equals(new Reply.Taken(true)) && !said.equals(new Reply.Seen(true))) {
            fruitless++;
        }
        boolean held = !takers.isEmpty() || said instanceof Reply.Seen;
        pause = Math.min(
                LONGEST_RESEND, held ? RESEND * Math.max(1, count / 3) : AFTER_FAILURE << Math.min(count / 2, 10));
    }

    /** How many answers did not say that a mempool or a block holds the bytes. */
    int fruitless() {
        return fruitless;
    }

    /** The error, once enough nodes agree on a refusal and none is known to hold the bytes. */
    Optional<ConsensusError> refusal(int nodes) {
        boolean unanimous = takers.isEmpty() && refusers.size() >= Math.min(nodes, WITNESSES);
        boolean lasting =
                count >= PATIENT_SENDS && refusers.size() > takers.size() && refusers.size() >= Math.min(nodes, 2);
        return unanimous || lasting ? commonestRefusal() : Optional.empty();
    }

    void forgetRefusals() {
        refusers.clear();
    }

    /** Whether further nodes may yet confirm a refusal. If none does, the rest have only cached the bytes. */
    boolean isBeingRefused() {
        return takers.isEmpty() && !refusers.isEmpty() && count < PATIENT_SENDS;
    }

    Optional<ConsensusError> commonestRefusal() {
        return refusers.values().stream()
                .max(Comparator.comparingLong(error -> refusers.values().stream()
                        .filter(other -> other.code() == error.code())
                        .count()));
    }
}
