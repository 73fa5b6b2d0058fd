package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;

/** What nodes have said about the result of one write, each counted once, and whom to ask next. */
final class Reports {
    /** The bound on questions. One that a node holds open takes longer, so it counts as three, or more for several versions. */
    private static final int MOST_QUESTIONS = 24;

    private static final int HELD_QUESTION = 3;
    private static final long AFTER_FAILURE = Duration.ofMillis(150).toNanos();

    private static final long BETWEEN_ROUNDS = Duration.ofSeconds(15).toNanos();

    private final Witnesses witnesses;
    private final Map<URI, SignedTransition> succeeded = new LinkedHashMap<>();
    private final Map<URI, WaitReply.PaidFailure> failed = new LinkedHashMap<>();
    private final Set<URI> notFound = new LinkedHashSet<>();
    private final Set<URI> withheldProof = new HashSet<>();
    private final Set<URI> asked = new HashSet<>();
    private int questions;
    private long repliedAt;
    private long pause;

    Reports(Witnesses witnesses) {
        this.witnesses = witnesses;
    }

    void record(URI node, WaitReply reply, long now, int nodes) {
        if (passOver(nodes).isEmpty() || passOver(nodes).contains(node)) {
            asked.clear();
        }
        asked.add(node);
        questions += reply instanceof WaitReply.NotFound held
                ? Math.min(HELD_QUESTION + held.versions() - 1, MOST_QUESTIONS / Witnesses.NEEDED)
                : 1;
        repliedAt = now;
        pause = reply instanceof WaitReply.Unanswered ? AFTER_FAILURE : 0;
        if (reply instanceof WaitReply.Unanswered || (reply instanceof WaitReply.NotFound && hasResult(node))) {
            return;
        }
        witnesses.forget(node);
        List.of(succeeded.keySet(), failed.keySet(), notFound, withheldProof).forEach(said -> said.remove(node));
        if (reply instanceof WaitReply.Shown shown) {
            succeeded.put(node, shown.version());
        } else if (reply instanceof WaitReply.Succeeded success) {
            succeeded.put(node, success.version());
            if (success.proofWithheld()) {
                withheldProof.add(node);
            }
        } else if (reply instanceof WaitReply.PaidFailure failure) {
            failed.put(node, failure);
        } else {
            notFound.add(node);
        }
    }

    /** The nodes that were asked in this round, and those that have nothing to add. */
    private Set<URI> passOver(int nodes) {
        Set<URI> finished = finished();
        Set<URI> all = new HashSet<>(asked);
        all.addAll(finished);
        return all.size() < nodes ? all : finished;
    }

    /** Probes a node that has spoken, or else asks another. */
    Next nextQuestion(List<SignedTransition> versions, long now, int nodes) {
        long dueIn = pause == 0 ? 0 : repliedAt + pause - now;
        return unprobed(nodes)
                .<Next>map(Next.Probe::new)
                .orElseGet(() ->
                        dueIn > 0 ? new Next.Pause(Duration.ofNanos(dueIn)) : new Next.Ask(versions, passOver(nodes)));
    }

    /** Allows a few more questions, after a long pause. */
    void askAgainLater() {
        questions = MOST_QUESTIONS - Witnesses.NEEDED * HELD_QUESTION;
        pause = BETWEEN_ROUNDS;
    }

    /** Whether some nodes have been heard, and others have not, have withheld their proof, or may only be slow. */
    boolean isIncomplete(int nodes) {
        boolean slowNodeMayDisagree = successes() > 0 && misses() > 0;
        return slowNodeMayDisagree
                || (!isEmpty() && finished().size() + misses() < Math.min(nodes, MOST_QUESTIONS / HELD_QUESTION));
    }

    boolean hasWithheldProof() {
        return !withheldProof.isEmpty();
    }

    boolean isExhausted(int nodes) {
        return (questions >= MOST_QUESTIONS || finished().size() >= nodes)
                && unprobed(nodes).isEmpty();
    }

    boolean isEmpty() {
        return successes() + failures() + misses() == 0;
    }

    int questions() {
        return questions;
    }

    /** A node whose word could count, and that is not known to be fresh or stale. Unanimous nodes need no probe. */
    private Optional<URI> unprobed(int nodes) {
        return witnesses
                .unprobed(notFound)
                .or(() -> witnesses.unprobed(
                        failures() >= witnesses.needed(nodes) && failures() < nodes ? failed.keySet() : Set.of()));
    }

    boolean confirmFailure(int nodes) {
        return mostSayFailed() && witnesses.confirm(failed.keySet(), nodes);
    }

    /** Whether several nodes report a paid failure, and none that answered says otherwise. */
    boolean reportFailureUndisputed() {
        return failures() > 1 && successes() + misses() == 0;
    }

    /** A success needs a second node only, since proofs already show the state that it leaves. */
    boolean confirmSuccess(int nodes) {
        return mostSaySucceeded() && successes() >= Math.min(2, nodes);
    }

    /** Whether enough nodes report a success that they cannot show, so that no proof is to be had. */
    boolean confirmSuccessWithoutProof(int nodes) {
        return successes() - withheldProof.size() >= witnesses.needed(nodes);
    }

    boolean confirmNotFound(int nodes) {
        return mostSayNotFound(nodes) && successes() + failures() + misses() >= witnesses.needed(nodes);
    }

    boolean mostSaySucceeded() {
        return successes() > failures() + misses();
    }

    boolean mostSayFailed() {
        return failures() > successes() + misses();
    }

    boolean mostSayNotFound(int nodes) {
        return misses() >= Math.min(2, nodes) && misses() > successes() + failures();
    }

    /** Whether two nodes or more say that it did not run, for either reason, and they outnumber those that say it did. */
    boolean agreeThatItDidNotRun(int nodes) {
        return failures() + misses() >= Math.min(2, nodes) && failures() + misses() > successes();
    }

    int failures() {
        return failed.size();
    }

    Set<URI> accusers() {
        return failed.keySet();
    }

    /** The version that most nodes name, for a success or else for a failure. */
    Optional<SignedTransition> namedVersion() {
        Collection<SignedTransition> named = failures() > successes()
                ? failed.values().stream().map(WaitReply.PaidFailure::version).toList()
                : succeeded.values();
        return named.stream().max(Comparator.comparingInt(version -> Collections.frequency(named, version)));
    }

    Optional<ConsensusError> error() {
        return Witnesses.commonest(
                failed.values().stream().map(WaitReply.PaidFailure::error).toList());
    }

    private int successes() {
        return succeeded.size();
    }

    /** A node that is behind has not found the newest blocks' writes either. */
    private int misses() {
        return witnesses.fresh(notFound);
    }

    private boolean hasResult(URI node) {
        return succeeded.containsKey(node) || failed.containsKey(node);
    }

    private Set<URI> finished() {
        Set<URI> finished = new HashSet<>(succeeded.keySet());
        finished.removeAll(withheldProof);
        finished.addAll(failed.keySet());
        return finished;
    }
}
