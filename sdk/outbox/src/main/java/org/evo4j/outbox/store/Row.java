package org.evo4j.outbox.store;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.Steps;
import org.evo4j.kind.TokenUse;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/**
 * One write as stored.
 *
 * @param seq its place in the order of submission
 * @param revision counts its changes, so that one made from an old copy is refused
 * @param key the caller's key
 * @param subject the same for all writes to one document, which run in order
 * @param intent what was asked for
 * @param submittedAt when
 * @param phase where it stands
 * @param attempt its nonce
 * @param versions all bytes ever signed for it, oldest first
 * @param progress what is known of its nonce
 * @param damage why its intent or its bytes cannot be read; they are then a placeholder, or missing
 * @param position the place of its result among all results, or 0 while it is pending
 */
public record Row(
        long seq,
        long revision,
        String key,
        String subject,
        Intent intent,
        Instant submittedAt,
        Phase phase,
        Attempt attempt,
        List<SignedTransition> versions,
        Progress progress,
        Optional<String> damage,
        long position) {
    /** Keys that start with this belong to the outbox's own writes. */
    public static final String OWN_KEY_PREFIX = "evo4j:";

    /**
     * The nonce that a row holds.
     *
     * @param nonce 0 while it has none
     * @param count how many nonces it has taken since it was submitted or retried
     * @param earlier a proved state in which the nonce was still open
     */
    public record Attempt(long nonce, int count, NonceState earlier) {}

    public Row {
        versions = List.copyOf(versions);
    }

    public long nonce() {
        return attempt.nonce();
    }

    public SignedTransition latest() {
        return versions.get(versions.size() - 1);
    }

    /** The versions that carry the current nonce, oldest first. Those under earlier nonces are proved dead. */
    public List<SignedTransition> live() {
        return versions.stream().filter(version -> version.nonce() == nonce()).toList();
    }

    /** The same, with the one that committed first, and then the newest. */
    public Stream<SignedTransition> likeliestVersions() {
        List<SignedTransition> newestFirst = new ArrayList<>(live());
        Collections.reverse(newestFirst);
        return Stream.concat(shownVersion().stream(), newestFirst.stream()).distinct();
    }

    public WriteHistory.Origin origin() {
        if (intent.isSigned()) {
            return WriteHistory.Origin.ELSEWHERE;
        }
        return intent.options().entropy().isPresent() ? WriteHistory.Origin.CALLERS_ENTROPY : WriteHistory.Origin.HERE;
    }

    /** The version that committed or is proved to have been charged for, or else the latest. */
    public Optional<SignedTransition> shownVersion() {
        return versions.isEmpty()
                ? Optional.empty()
                : Optional.of(progress.version() < 0 ? latest() : versions.get(progress.version()));
    }

    /** Whether this version committed, and has an id that no other write could have made. */
    public boolean isProvedRunOf(SignedTransition version) {
        IdSource source = Kinds.idSource(version);
        return progress.finding().equals(Optional.of(Finding.COMMITTED))
                && shownVersion().equals(Optional.of(version))
                && (source.usesNonce() || (source.usesEntropy() && origin() == WriteHistory.Origin.HERE));
    }

    /** Whether it is a payment of the application's. One that cannot be read may be. */
    public boolean bindsNonce() {
        if (damage.isPresent()) {
            return intent.lane().contractId().isEmpty();
        }
        return !intent.kind().equals(Intent.CLOSER) && kind().bindsNonce();
    }

    /** The kind of a row that has no damage. */
    public RequestKind<?> kind() {
        return intent.isSigned() ? Kinds.of(latest()) : Kinds.named(intent.kind());
    }

    /** Its rules, if it takes several transitions. */
    public Optional<Steps> steps() {
        return damage.isEmpty() && kind() instanceof Steps steps ? Optional.of(steps) : Optional.empty();
    }

    public Optional<TokenUse> tokenUse() {
        return damage.isEmpty() && bindsNonce() ? kind().tokenUse(intent) : Optional.empty();
    }

    /** Whether it was accepted only because its author was declared a sole writer. */
    public boolean reliesOnSoleWriter() {
        return damage.isEmpty()
                && !intent.isSigned()
                && !intent.undeclared()
                && Kinds.needsBlockProof(kind(), false, intent.options());
    }

    /** Whether it may have been signed while other writers were allowed. A later declaration does not cover that time. */
    public boolean mayPredateDeclaration() {
        return intent.undeclared() || intent.options().acceptsUndecidable();
    }

    /** Whether its nonce may at some time have been free for other writes. A retry adds a version. */
    public boolean mayHavePassedNonceOn() {
        return phase != Phase.SENDING || live().size() > 1;
    }

    public Optional<Identifier> documentId() {
        return shownVersion().flatMap(signed -> Kinds.key(signed).documentId()).or(intent::documentId);
    }

    /** The same, but a create's only once it is committed, since until then it can change. */
    public Optional<Identifier> settledDocumentId() {
        boolean creates = shownVersion()
                .filter(signed -> Kinds.idSource(signed) != IdSource.EXISTING)
                .isPresent();
        return creates && phase != Phase.COMMITTED ? Optional.empty() : documentId();
    }

    public Row with(Phase next, Progress known) {
        return change(next, attempt, versions, known);
    }

    /** The version that ran may be one that the client signed as a retry. */
    public Row committed(SignedTransition version, long height, Optional<Receipt> receipt) {
        List<SignedTransition> all = including(version);
        return change(
                Phase.COMMITTED,
                attempt,
                all,
                Progress.committed(all.lastIndexOf(version), height).withReceipt(receipt));
    }

    /** The same revision, with the proof that one version was charged for. */
    public Row charged(SignedTransition version, Receipt receipt) {
        List<SignedTransition> all = including(version);
        return new Row(
                seq,
                revision,
                key,
                subject,
                intent,
                submittedAt,
                phase,
                attempt,
                all,
                progress.withVersion(all.lastIndexOf(version)).withReceipt(Optional.of(receipt)),
                damage,
                position);
    }

    private List<SignedTransition> including(SignedTransition version) {
        return versions.contains(version)
                ? versions
                : Stream.concat(versions.stream(), Stream.of(version)).toList();
    }

    /** In flight under the nonce of these bytes. */
    public Row launched(SignedTransition signed, NonceState now) {
        List<SignedTransition> all = versions.contains(signed) && latest().equals(signed)
                ? versions
                : Stream.concat(versions.stream(), Stream.of(signed)).toList();
        return change(
                Phase.SENDING,
                signed.nonce() == nonce() && phase != Phase.QUEUED
                        ? attempt
                        : new Attempt(signed.nonce(), attempt.count() + 1, now),
                all,
                Progress.NONE);
    }

    /** Queued for a new nonce, as the same operation. */
    public Row requeued(Progress known) {
        return change(Phase.QUEUED, new Attempt(0, attempt.count(), NonceState.UNUSED), versions, known);
    }

    /** Queued to be drafted afresh from its intent. */
    public Row restarted() {
        return change(
                Phase.QUEUED,
                new Attempt(0, 0, NonceState.UNUSED),
                versions,
                progress.withError(Optional.empty()).withVersion(-1).withReceipt(Optional.empty()));
    }

    /** The same revision, as it is stored or read. */
    Row stored(Progress known, long at) {
        return new Row(seq, revision, key, subject, intent, submittedAt, phase, attempt, versions, known, damage, at);
    }

    private Row change(Phase next, Attempt nextAttempt, List<SignedTransition> all, Progress known) {
        return new Row(seq, revision + 1, key, subject, intent, submittedAt, next, nextAttempt, all, known, damage, 0);
    }
}
