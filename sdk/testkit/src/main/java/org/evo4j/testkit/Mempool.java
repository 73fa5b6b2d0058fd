package org.evo4j.testkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DataContract;
import org.evo4j.testkit.chain.Submission;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.jspecify.annotations.Nullable;

/** One node's waiting transitions, and its cache of the hashes that it has seen. */
final class Mempool {
    private static final int CAPACITY = 5_000;

    /**
     * A mempool holds one transition per nonce. Nodes look only at a spend's first input, and do not see that a contract
     * create shares its nonce with the identity's payments.
     */
    private record Slot(Identifier owner, @Nullable Identifier contract, long nonce) {
        static Slot of(Submission submission) {
            SignedTransition signed = submission.signed();
            if (signed.funds().isEmpty()) {
                boolean ownNonce = signed.kind() == TransitionKind.CONTRACT_CREATE;
                return new Slot(
                        signed.ownerId(), ownNonce ? DataContract.UNASSIGNED : signed.contractId(), signed.nonce());
            }
            return signed.funds().get().transition().inputs().stream()
                    .findFirst()
                    .map(first -> new Slot(first.address().authorId(), null, first.nonce()))
                    .orElseGet(() -> new Slot(signed.ownerId(), null, signed.nonce()));
        }
    }

    private final int cacheSize;
    private final Map<Bytes, Submission> waiting = new LinkedHashMap<>();
    private final Set<Slot> slots = new HashSet<>();
    private final Map<Bytes, Optional<ConsensusError>> cache = new LinkedHashMap<>(16, 0.75f, true);

    Mempool(int cacheSize) {
        this.cacheSize = cacheSize;
    }

    int size() {
        return waiting.size();
    }

    boolean holds(Bytes hash) {
        return waiting.containsKey(hash);
    }

    /** Whether the hash was seen. Asking keeps it in the cache for longer. */
    boolean remembers(Bytes hash) {
        return cache.get(hash) != null || holds(hash);
    }

    /** Returns the error with which cached bytes were first refused. */
    Optional<ConsensusError> firstRefusal(Bytes hash) {
        return cache.getOrDefault(hash, Optional.empty());
    }

    void remember(Bytes hash, @Nullable ConsensusError refusal) {
        cache.put(hash, Optional.ofNullable(refusal));
        if (cache.size() > cacheSize) {
            cache.remove(cache.keySet().iterator().next());
        }
    }

    void forget(Bytes hash) {
        cache.remove(hash);
    }

    /** Checks new bytes, and returns why they are refused. Valid ones may still be discarded, without a word. */
    @Nullable
    ConsensusError offer(Submission submission, Block view) {
        ConsensusError refusal = submission.objection(view.state, view.info);
        remember(submission.hash(), refusal);
        if (refusal == null && !slots.contains(Slot.of(submission)) && makeRoomFor(submission)) {
            slots.add(Slot.of(submission));
            waiting.put(submission.hash(), submission);
        }
        return refusal;
    }

    private boolean makeRoomFor(Submission newcomer) {
        if (waiting.size() < CAPACITY) {
            return true;
        }
        Submission least = Collections.min(waiting.values(), Comparator.comparingInt(Mempool::priority));
        boolean displaces = priority(least) < priority(newcomer);
        Bytes loser = (displaces ? least : newcomer).hash();
        remove(loser);
        forget(loser);
        return displaces;
    }

    /** Empties the mempool for a block: by descending priority, then by arrival. Nonces play no part. */
    List<Submission> reap() {
        List<Submission> ordered = new ArrayList<>(waiting.values());
        ordered.sort(Comparator.comparingInt(Mempool::priority).reversed());
        waiting.clear();
        slots.clear();
        return ordered;
    }

    void remove(Bytes hash) {
        Submission removed = waiting.remove(hash);
        if (removed != null) {
            slots.remove(Slot.of(removed));
        }
    }

    /** Silently evicts what a new block has made invalid. It stays cached. */
    void recheck(Block view) {
        for (Submission submission : List.copyOf(waiting.values())) {
            if (submission.objection(view.state, view.info) != null) {
                remove(submission.hash());
            }
        }
    }

    void clear() {
        waiting.clear();
        slots.clear();
        cache.clear();
    }

    private static int priority(Submission submission) {
        return submission.signed().userFeeIncrease();
    }
}
