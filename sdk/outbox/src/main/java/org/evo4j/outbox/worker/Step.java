package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.client.spi.Engine;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Lane;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.LaneRows;
import org.evo4j.outbox.store.Lease;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.worker.LaneMemory.Tracked;
import org.evo4j.signing.KeyRing;
import org.evo4j.transition.SignedTransition;

/** One pass over one lane. It starts from a proved nonce state, and keeps track of the unsettled rows as they change. */
final class Step {
    private static final Duration RESEND_AFTER = Duration.ofSeconds(4);

    final WorkerContext context;
    final Lane lane;
    final Lease lease;
    final Engine.LaneSession session;
    final LaneState nonces;
    final LaneRows queries;
    final LaneRows.Load load;
    final LaneMemory memory;
    final BlockProofWatch blockProofs = new BlockProofWatch(this);
    private final Map<Long, Tracked> tracked;
    private final Map<Long, List<Row>> likeliestUnder = new HashMap<>();
    private long doubtfulNonce;
    private final Map<Long, Row> rows = new LinkedHashMap<>();
    private final Set<Long> reusable;

    /** The payments that are no longer sent and could still run, by their {@code seq}. */
    private final Map<Long, Row> watchedPayments = new HashMap<>();

    private final List<Long> queued;
    private boolean changed;

    Step(
            WorkerContext context,
            Lane lane,
            Lease lease,
            LaneRows queries,
            LaneRows.Load load,
            LaneMemory memory,
            Optional<LaneState> earlier) {
        this.queries = queries;
        this.load = load;
        this.memory = memory;
        this.doubtfulNonce = load.lane().doubtfulNonce();
        this.context = context;
        this.lane = lane;
        this.lease = lease;
        this.tracked = memory.tracked;
        this.session = context.engine()
                .begin(
                        lane,
                        lease::renewIfDue,
                        load.lane()
                                .pause()
                                .filter(pause -> pause.reason() != LanePause.Reason.NO_CREDITS
                                        && !TokenHolds.isCause(pause.reason()))
                                .isPresent(),
                        earlier);
        this.nonces = session.nonces();
        this.reusable =
                load.watched().values().stream().flatMap(List::stream).collect(Collectors.toCollection(HashSet::new));
        List<Long> open = load.queued().stream().filter(nonces::isOpen).toList();
        this.queued = new ArrayList<>(open.stream()
                .filter(nonce -> nonce - open.get(0) < NonceState.WINDOW)
                .toList());
        load.inFlight().forEach(row -> rows.put(row.seq(), row));
        queries.watched(reusable.stream()
                        .filter(nonce -> !nonces.isOpen(nonce))
                        .sorted()
                        .toList())
                .forEach(row -> rows.put(row.seq(), row));
        queries.watchedPayments(
                        reusable.stream().filter(nonces::isOpen).sorted().toList())
                .forEach(row -> watchedPayments.put(row.seq(), row));
        tracked.keySet().retainAll(rows.keySet());
        holdNonces();
    }

    /** The rows in flight, and the watched ones whose nonce has closed. */
    List<Row> rows() {
        return List.copyOf(rows.values());
    }

    /** The rows that a settlement is working on: those being sent, and all whose nonce has closed. */
    List<Row> active() {
        return rows.values().stream()
                .filter(row -> row.phase() == Phase.SENDING || !(isOpen(row) || Holding.wasCharged(row)))
                .toList();
    }

    /** The rows that are being sent and could still run. */
    List<Row> sending() {
        return rows.values().stream()
                .filter(row -> row.phase() == Phase.SENDING && isOpen(row))
                .toList();
    }

    boolean isOpen(Row row) {
        return nonces.isOpen(row.nonce());
    }

    /** Whether a row that is no longer sent has bytes under this nonce. */
    boolean isShared(long nonce) {
        return reusable.contains(nonce) || rows.values().stream().anyMatch(row -> row.nonce() == nonce);
    }

    /** The payments that have a nonce and no verdict. */
    List<Row> unsettledPayments() {
        return payments().toList();
    }

    private Stream<Row> payments() {
        return Stream.concat(rows.values().stream().filter(Row::bindsNonce), watchedPayments.values().stream());
    }

    boolean isOfAPayment(long nonce) {
        return payments().anyMatch(row -> row.nonce() == nonce);
    }

    /** A token's trouble holds back only what is unsigned. */
    boolean isPaused() {
        return load.lane()
                .pause()
                .filter(pause -> !TokenHolds.isCause(pause.reason()))
                .isPresent();
    }

    boolean isPausedFor(LanePause.Reason reason) {
        return load.lane().pause().filter(pause -> pause.reason() == reason).isPresent();
    }

    /** Whether no write of its kind has yet been seen to work on a protocol that this release does not know. */
    boolean isUntried(Row row) {
        return context.unknownProtocol().isUntried(row, nonces.protocol());
    }

    long doubtfulNonce() {
        return doubtfulNonce;
    }

    void markDoubtful(long nonce) {
        lease.setNonces(Optional.of(nonce), nonce);
        doubtfulNonce = nonce;
    }

    boolean canSign() {
        return context.authors().containsKey(lane.ownerId());
    }

    /** The lane's author. A signer of the application's is asked with a timeout. */
    Author author() {
        Author author = requireNonNull(context.authors().get(lane.ownerId()));
        return new Author(
                author.id(),
                KeyRing.wrapping(
                        author.signer(),
                        signer -> digest -> context.threads()
                                .sign(signer, digest, context.settings().signerTimeout(), lease::renewIfDue)));
    }

    /** Drops the settlements of the other writes under this one's nonce. New ones will know that it went there, and ask nothing. */
    void judgeOthersAgain(SignedTransition taker) {
        tracked.values()
                .removeIf(known -> known.settlement().latest().nonce() == taker.nonce()
                        && !known.settlement().versions().contains(taker));
    }

    /** The time of a pause does not count towards a write being stuck. */
    void restartClocks() {
        tracked.replaceAll((seq, known) -> new Tracked(known.settlement(), context.now()));
        memory.beyondWindowAt.clear();
    }

    Tracked tracked(Row row) {
        Tracked known = tracked.get(row.seq());
        boolean current = known != null
                && known.settlement().role() == role(row)
                && known.settlement().latest().equals(row.latest());
        return current ? requireNonNull(known) : track(row, true);
    }

    Settlement settlement(Row row) {
        return tracked(row).settlement();
    }

    Next next(Row row) {
        return session.next(settlement(row));
    }

    /** Starts a row's settlement afresh. */
    Tracked track(Row row, boolean sentBefore) {
        Settlement settlement = new Settlement(
                isOpen(row) ? row.live() : session.withRetries(row.live()),
                role(row),
                new Settlement.Pace(RESEND_AFTER, context.settings().stuckAfter()),
                context.engine().blockProofs(),
                sentBefore,
                row.progress().error());
        session.tell(settlement, new Event.NonceRead(nonces));
        Tracked fresh = new Tracked(settlement, context.now());
        tracked.put(row.seq(), fresh);
        return fresh;
    }

    /** What the client remembers of a row, joined with what the database holds. */
    WriteHistory history(Row row) {
        // The outbox checks a target against the state before it signs, and after it has read the nonce.
        IdSource source = Kinds.idSource(row.latest());
        boolean ready = row.origin().isHere()
                && (source == IdSource.EXISTING || row.intent().documentId().isPresent());
        WriteHistory known = session.history(row.live(), row.attempt().earlier(), ready, row.origin());
        // An equal write of the client's may have taken the nonce before a restart, and is forgotten.
        boolean forgottenTwin =
                !row.bindsNonce() && row.mayHavePassedNonceOn() && !known.signedHere() && !source.usesEntropy();
        WriteHistory joined = known.with(
                row.nonce() > doubtfulNonce,
                () -> forgottenTwin || queries.hasOthersOnTarget(row),
                nonce -> othersUnder(nonce, row));
        return row.mayPredateDeclaration() ? joined.fromBeforeDeclaration() : joined;
    }

    private List<WriteHistory.Other> othersUnder(long nonce, Row own) {
        return likeliestUnder.computeIfAbsent(nonce, queries::likeliestUnder).stream()
                .filter(row -> row.seq() != own.seq())
                .flatMap(row -> row.likeliestVersions()
                        .map(version -> new WriteHistory.Other(version, isProvedRun(row, version), false)))
                .toList();
    }

    /** The entry of an indexOnly document does not hold the id that would prove its create. */
    private boolean isProvedRun(Row row, SignedTransition version) {
        return row.isProvedRunOf(version)
                && !Kinds.of(version)
                        .isIndexOnly(
                                version,
                                session.context(WriteOptions.defaults()).state());
    }

    /** Makes changes durable. Only then are they acted on or announced. */
    void save(List<Row> changes) {
        if (changes.isEmpty()) {
            return;
        }
        List<Row> stored = lease.save(changes, context.engine().verifiedHeight());
        changed = true;
        likeliestUnder.clear();
        for (Row row : changes) {
            queued.remove(Long.valueOf(row.nonce()));
            if (row.phase().isInFlight()) {
                rows.put(row.seq(), row);
                memory.highestStored = Math.max(memory.highestStored, row.phase() == Phase.SENDING ? row.nonce() : 0);
            } else {
                rows.remove(row.seq());
                tracked.remove(row.seq());
            }
            watchedPayments.remove(row.seq());
            if (row.phase().isWatched()) {
                reusable.add(row.nonce());
                if (row.bindsNonce()) {
                    watchedPayments.put(row.seq(), row);
                }
            }
        }
        holdNonces();
        stored.forEach(context.announcer());
    }

    /** Tells the allocator which nonces are in flight, which also returns those that were reserved and not used. */
    void holdNonces() {
        // Giving the next write a nonce that is no longer sent closes it at no cost, and at most one of the two can
        // run.
        List<Long> held = new ArrayList<>(queued);
        rows.values().forEach(row -> (row.phase().isInFlight() ? held : reusable).add(row.nonce()));
        context.engine().holdNonces(lane, context.store(), held, reusable);
        unsettledPayments().stream()
                .filter(row -> row.damage().isEmpty())
                .forEach(row -> context.engine().bind(row.latest()));
    }

    boolean hasChanged() {
        return changed;
    }

    private static Settlement.Role role(Row row) {
        if (row.phase() != Phase.SENDING) {
            return Settlement.Role.WATCH;
        }
        return row.intent().canBeSignedAgain() ? Settlement.Role.RESIGN : Settlement.Role.SEND;
    }
}
