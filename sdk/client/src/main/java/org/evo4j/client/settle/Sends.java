package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.evo4j.consensus.ConsensusError;

/** How nodes have replied to one version's bytes, and when to send them next. Times are in nanoseconds. */
final class Sends {
    private static final long LONGEST_PAUSE = Duration.ofSeconds(30).toNanos();
    private static final long SHORT_PAUSE = Duration.ofSeconds(1).toNanos();
    private static final long PAYMENT_PAUSE = Duration.ofMillis(200).toNanos();
    private static final long FAILURE_PAUSE = Duration.ofMillis(100).toNanos();

    /** For this many sends, a refusal is followed at once by another node. */
    private static final int QUICK_SENDS = 8;

    final Set<URI> takers = new LinkedHashSet<>();
    final Map<URI, ConsensusError> refusers = new LinkedHashMap<>();
    private final Set<URI> tried = new HashSet<>();
    private final long resendAfter;
    private int count;
    private int fruitless;
    private long sentAt;
    private long pause;

    Sends(Duration resendAfter) {
        this.resendAfter = resendAfter.toNanos();
    }

    int count() {
        return count;
    }

    /** The nodes that have had the bytes in this round. */
    Set<URI> tried(int nodes) {
        return tried.size() >= nodes ? Set.of() : Set.copyOf(tried);
    }

    /** Bytes that later nonces have overtaken were probably dropped, so they do not wait out the whole pause. */
    long dueIn(long now, boolean overtaken, boolean isPayment) {
        // Nothing may go far beyond a payment, so its first repeats should reach the very next block.
        long shortened = isPayment && count <= 2 ? PAYMENT_PAUSE : SHORT_PAUSE;
        long wait = overtaken && count <= QUICK_SENDS ? Math.min(pause, shortened) : pause;
        return wait == 0 ? 0 : Math.max(0, sentAt + wait - now);
    }

    void record(URI node, BroadcastReply reply, long now, int nodes) {
        if (tried.size() >= nodes) {
            tried.clear();
        }
        tried.add(node);
        count++;
        sentAt = now;
        boolean taken = reply instanceof BroadcastReply.Accepted || reply instanceof BroadcastReply.InMempool;
        boolean unanswered = reply instanceof BroadcastReply.Unanswered;
        if (!unanswered && !(reply instanceof BroadcastReply.InMempool || reply instanceof BroadcastReply.InBlock)) {
            fruitless++;
        }
        if (taken) {
            refusers.remove(node);
            takers.add(node);
        } else if (reply instanceof BroadcastReply.Refused refused) {
            takers.remove(node);
            refusers.put(node, refused.error());
        }
        if (count == 1 && unanswered) {
            pause = 0;
        } else if (reply instanceof BroadcastReply.Refused && count < QUICK_SENDS && tried.size() < nodes) {
            pause = 0;
        } else if (taken || reply instanceof BroadcastReply.InBlock || !takers.isEmpty()) {
            pause = Math.min(Math.max(LONGEST_PAUSE, resendAfter), resendAfter * Math.max(1, count / 3));
        } else if (reply instanceof BroadcastReply.Cached) {
            pause = Math.min(LONGEST_PAUSE, SHORT_PAUSE * count);
        } else {
            pause = Math.min(LONGEST_PAUSE, FAILURE_PAUSE << Math.min(count / 3 + 1, 10));
        }
    }

    /** Whether so many answers have brought nothing that nodes must have cached the bytes and dropped them. */
    boolean areIgnored(int versions) {
        boolean refusalMayBeConfirmed = takers.isEmpty() && !refusers.isEmpty() && count < QUICK_SENDS;
        return fruitless >= Witnesses.NEEDED + versions - 1 && !refusalMayBeConfirmed;
    }
}
