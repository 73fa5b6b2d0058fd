package org.evo4j.client.nonce;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.client.state.LruCache;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/**
 * What one client and its outboxes have lately signed, sent and proved. It is bounded, and forgetting never makes a
 * finding wrong, only less definite.
 */
public final class RecentWrites {
    private static final int MOST_BYTES = 4 << 20;
    private static final int MOST_LANES = 10_000;

    /** Stands for the memory that a version takes beside its bytes. */
    private static final int OVERHEAD = 200;

    /** One write with its versions, which share a nonce. It is that nonce's holder in the allocator. */
    public static final class Entry {
        private final List<SignedTransition> versions = new ArrayList<>();
        private WriteHistory.Origin origin = WriteHistory.Origin.ELSEWHERE;
        private NonceState earlier = NonceState.UNUSED;
        private boolean readyAtEarlier;
        private boolean signedHere;
        private boolean byOutbox;
        private boolean callersNonce;
        private boolean sent;
        private boolean everRefused;
        private @Nullable ConsensusError refusal;
        private @Nullable SignedTransition ran;
        private boolean reportedInBlock;
    }

    private final Set<Identifier> soleWriters = new HashSet<>();
    private final Map<SignedTransition, Entry> byVersion = new LinkedHashMap<>();
    private final Map<LaneNonce, Set<Entry>> byNonce = new HashMap<>();
    private final Map<StateKey, Set<Entry>> byTarget = new HashMap<>();

    /** Each lane's tip when this process first signed in it. An earlier one can have signed up to a window beyond. */
    private final LruCache<Lane, Long> firstTips = new LruCache<>(MOST_LANES);

    /** The nonces of payments that were released. Their bytes may have been sent from elsewhere all the same. */
    private final LruCache<LaneNonce, Boolean> released = new LruCache<>(MOST_LANES);

    private long bytes;

    public synchronized void declareSoleWriter(Identifier identityId) {
        soleWriters.add(identityId);
    }

    public synchronized List<Identifier> soleWriters() {
        return List.copyOf(soleWriters);
    }

    public synchronized boolean isSoleWriter(Identifier identityId) {
        return soleWriters.contains(identityId);
    }

    /** Records that an outbox signed these bytes in this process, so that all that followed is remembered too. */
    public synchronized void signedByOutbox(SignedTransition signed, NonceState earlier) {
        Entry entry = track(List.of(signed));
        entry.byOutbox = true;
        signedHere(entry, signed, earlier);
    }

    /** Records bytes that were signed under a nonce from the allocator. */
    public synchronized void prepared(
            Entry entry, SignedTransition signed, boolean callersEntropy, NonceState earlier, boolean readyAtEarlier) {
        entry.origin = callersEntropy ? WriteHistory.Origin.CALLERS_ENTROPY : WriteHistory.Origin.HERE;
        entry.earlier = earlier;
        entry.readyAtEarlier = readyAtEarlier;
        signedHere(entry, signed, earlier);
        add(entry, signed);
    }

    private void signedHere(Entry entry, SignedTransition signed, NonceState earlier) {
        entry.signedHere = true;
        firstTips.update(Kinds.lane(signed), first -> first.orElse(earlier.tip()));
    }

    /** Records bytes whose nonce the caller chose. If one write with the same effect was sent under it, they are its retry. */
    public synchronized Entry preparedWithNonce(SignedTransition signed, boolean callersEntropy, NonceState earlier) {
        Entry known = byVersion.get(signed);
        if (known != null) {
            return known;
        }
        List<Entry> same = siblings(signed)
                .filter(other -> other.sent && hasEffectOf(other, signed))
                .toList();
        Entry entry = same.size() == 1 ? same.get(0) : new Entry();
        if (same.size() != 1) {
            entry.callersNonce = true;
            entry.earlier = earlier;
        }
        if (callersEntropy && entry.origin == WriteHistory.Origin.HERE) {
            entry.origin = WriteHistory.Origin.CALLERS_ENTROPY;
        }
        add(entry, signed);
        return entry;
    }

    /** Returns the write that these are versions of, joining what was known of them apart. */
    public synchronized Entry track(List<SignedTransition> versions) {
        List<Entry> known = versions.stream()
                .map(byVersion::get)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        Entry entry = known.isEmpty() ? new Entry() : known.get(0);
        for (Entry other : known.stream().skip(1).toList()) {
            entry.sent |= other.sent;
            entry.everRefused |= other.everRefused;
            entry.origin = WriteHistory.Origin.ELSEWHERE;
            entry.readyAtEarlier = false;
            entry.earlier = NonceState.UNUSED;
            List.copyOf(other.versions).forEach(version -> add(entry, version));
        }
        // A caller that names an older version has said what this one retries.
        boolean knowsFirst = entry.versions.contains(versions.get(0));
        entry.callersNonce &= knowsFirst;
        entry.signedHere &= knowsFirst;
        versions.forEach(version -> add(entry, version));
        return entry;
    }

    /** Whether a write took its nonce here and has no other version, so that no bytes but these can be about. */
    public synchronized boolean isOnlyAsPrepared(Entry entry) {
        return entry.origin.isHere() && entry.versions.size() == 1;
    }

    /** Forgets a payment whose bytes were not sent here, and should never be. */
    public synchronized void release(Entry entry) {
        entry.versions.forEach(version -> released.put(LaneNonce.of(version), true));
        forget(entry, List.copyOf(entry.versions));
    }

    public synchronized Optional<Entry> find(SignedTransition signed) {
        return Optional.ofNullable(byVersion.get(signed));
    }

    /** All versions of a write, with these last. */
    public synchronized List<SignedTransition> versions(Entry entry, List<SignedTransition> given) {
        return Stream.concat(entry.versions.stream().filter(version -> !given.contains(version)), given.stream())
                .toList();
    }

    /** These versions of a write, after any others that are known here. */
    public synchronized List<SignedTransition> withRetries(List<SignedTransition> versions) {
        return versions(track(versions), versions);
    }

    public synchronized void sending(List<SignedTransition> versions) {
        track(versions).sent = true;
    }

    public synchronized boolean wasSent(SignedTransition signed) {
        return find(signed).filter(entry -> entry.sent).isPresent();
    }

    public synchronized boolean wasRefused(SignedTransition signed) {
        return find(signed).filter(entry -> entry.everRefused).isPresent();
    }

    /** Records a refusal that nodes confirmed, or with none, that it no longer stands. */
    public synchronized void refused(Entry entry, Optional<ConsensusError> error) {
        entry.refusal = error.orElse(null);
        entry.everRefused |= error.isPresent();
    }

    public synchronized Optional<ConsensusError> refusal(Entry entry) {
        return Optional.ofNullable(entry.refusal);
    }

    public synchronized void provedToHaveRun(SignedTransition signed) {
        track(List.of(signed)).ran = signed;
    }

    /** Records that nodes have confirmed it, so that the other writes under its nonce need not ask. */
    public synchronized void reportedInBlock(SignedTransition signed) {
        track(List.of(signed)).reportedInBlock = true;
    }

    /** The history of a write, from memory alone. */
    public synchronized WriteHistory history(List<SignedTransition> versions) {
        Entry entry = track(versions);
        SignedTransition latest = versions.get(versions.size() - 1);
        return history(versions, entry.earlier, entry.readyAtEarlier, origin(entry, latest));
    }

    /** The same, where the caller knows how the write began. */
    public synchronized WriteHistory history(
            List<SignedTransition> versions, NonceState earlier, boolean readyAtEarlier, WriteHistory.Origin origin) {
        SignedTransition latest = versions.get(versions.size() - 1);
        Lane lane = Kinds.lane(latest);
        return new WriteHistory(
                earlier,
                readyAtEarlier,
                origin,
                track(versions).signedHere,
                isSoleWriter(lane.ownerId()),
                firstTips
                                .get(lane)
                                .filter(first -> earlier.tip() >= first + 2 * NonceState.WINDOW)
                                .isPresent()
                        && released.get(LaneNonce.of(latest)).isEmpty(),
                false,
                () -> hasOthersOnTarget(versions, earlier),
                nonce -> othersUnder(new LaneNonce(lane, nonce), versions));
    }

    private WriteHistory.Origin origin(Entry entry, SignedTransition latest) {
        List<Entry> siblings = siblings(latest).filter(other -> other != entry).toList();
        boolean wentToAnotherWrite =
                siblings.stream().anyMatch(other -> other.ran != null && (other.origin.isHere() || other.callersNonce));
        if ((entry.callersNonce && !wentToAnotherWrite)
                || siblings.stream().anyMatch(other -> mayRetry(other, entry) || mayRetry(entry, other))) {
            return WriteHistory.Origin.UNLINKED_RETRY;
        }
        // Random entropy is the write's own only until a caller copies it.
        boolean entropyReused = entry.origin == WriteHistory.Origin.HERE
                && Kinds.idSource(latest).usesEntropy()
                && others(entry.versions).anyMatch(Kinds.of(latest)::matches);
        return entropyReused ? WriteHistory.Origin.CALLERS_ENTROPY : entry.origin;
    }

    private static boolean mayRetry(Entry retry, Entry first) {
        return retry.callersNonce
                && retry.sent
                && (first.everRefused
                        || (first.sent && Kinds.key(first.versions.get(0)).equals(Kinds.key(retry.versions.get(0)))));
    }

    private synchronized boolean hasOthersOnTarget(List<SignedTransition> versions, NonceState earlier) {
        Lane lane = Kinds.lane(versions.get(0));
        return others(versions)
                .anyMatch(other ->
                        Kinds.lane(other).equals(lane) && earlier.status(other.nonce()) == NonceState.Status.OPEN);
    }

    private Stream<SignedTransition> others(List<SignedTransition> versions) {
        return versions.stream()
                .flatMap(version -> byTarget.getOrDefault(Kinds.key(version), Set.of()).stream())
                .filter(other -> Collections.disjoint(other.versions, versions))
                .map(other -> other.versions.get(0));
    }

    /** Leaves out bytes from elsewhere that do the same as these, since they may be a version that the caller left out. */
    private synchronized List<WriteHistory.Other> othersUnder(LaneNonce nonce, List<SignedTransition> versions) {
        SignedTransition own = versions.get(0);
        return byNonce.getOrDefault(nonce, Set.of()).stream()
                .filter(entry -> Collections.disjoint(entry.versions, versions))
                // An outbox knows its unsent bytes from its rows. Those that it failed to store can never run.
                .filter(entry -> entry.sent || !entry.byOutbox)
                .filter(entry -> entry.signedHere || nonce.nonce() != own.nonce() || !isTwin(entry, own))
                .sorted(Comparator.comparing(entry -> entry.refusal != null || !entry.sent))
                .flatMap(entry -> entry.versions.stream()
                        .map(version ->
                                new WriteHistory.Other(version, version.equals(entry.ran), entry.reportedInBlock)))
                .toList();
    }

    private static boolean isTwin(Entry entry, SignedTransition signed) {
        return hasEffectOf(entry, signed)
                && Kinds.of(signed).possibleKeys(signed).contains(Kinds.key(entry.versions.get(0)));
    }

    private Stream<Entry> siblings(SignedTransition signed) {
        return byNonce.getOrDefault(LaneNonce.of(signed), Set.of()).stream();
    }

    private static boolean hasEffectOf(Entry entry, SignedTransition signed) {
        Kind<?> kind = Kinds.of(signed);
        return entry.versions.stream()
                .anyMatch(other -> kind.matches(other) && kind.effect(other).equals(kind.effect(signed)));
    }

    private void add(Entry entry, SignedTransition signed) {
        Entry former = byVersion.get(signed);
        if (former == entry) {
            return;
        }
        if (former != null) {
            forget(former, List.of(signed));
        }
        byVersion.put(signed, entry);
        entry.versions.add(signed);
        byNonce.computeIfAbsent(LaneNonce.of(signed), any -> new LinkedHashSet<>(2))
                .add(entry);
        byTarget.computeIfAbsent(Kinds.key(signed), any -> new LinkedHashSet<>(2))
                .add(entry);
        bytes += signed.size() + OVERHEAD;
        while (bytes > MOST_BYTES) {
            Entry oldest = byVersion.values().iterator().next();
            forget(oldest, List.copyOf(oldest.versions));
        }
    }

    private void forget(Entry entry, List<SignedTransition> versions) {
        entry.versions.removeAll(versions);
        for (SignedTransition version : versions) {
            byVersion.remove(version);
            bytes -= version.size() + OVERHEAD;
            StateKey key = Kinds.key(version);
            if (entry.versions.stream().map(Kinds::key).noneMatch(key::equals)) {
                remove(byTarget, key, entry);
            }
            if (entry.versions.isEmpty()) {
                remove(byNonce, LaneNonce.of(version), entry);
            }
        }
    }

    private static <K> void remove(Map<K, Set<Entry>> index, K key, Entry entry) {
        index.computeIfPresent(key, (any, entries) -> entries.remove(entry) && entries.isEmpty() ? null : entries);
    }
}
