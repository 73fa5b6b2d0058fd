package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private final Map<URI, WaitReply> said = new LinkedHashMap<>();

    /** The nodes that lacked the hash after they had been proved fresh. Others may have caught up only after their answer. */
    private final Set<URI> missedWhileFresh = new HashSet<>();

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
        boolean hasResult = said.containsKey(node) && !(said.get(node) instanceof WaitReply.NotFound);
        if (!(reply instanceof WaitReply.Unanswered || (reply instanceof WaitReply.NotFound && hasResult))) {
            if (reply instanceof WaitReply.NotFound && witnesses.fresh(Set.of(node)) == 1) {
                missedWhileFresh.add(node);
            }
            witnesses.forget(node);
            said.put(node, reply);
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
    Next nextQuestion(List<SignedTransition> versions, boolean lastAlone, long now, int nodes) {
        long dueIn = pause == 0 ? 0 : repliedAt + pause - now;
        return unprobed(nodes)
                .<Next>map(Next.Probe::new)
                .orElseGet(() -> dueIn > 0
                        ? new Next.Pause(Duration.ofNanos(dueIn))
                        : new Next.Ask(versions, passOver(nodes), lastAlone));
    }

    /** Allows a few more questions, after a long pause. */
    void askAgainLater() {
        questions = MOST_QUESTIONS - Witnesses.NEEDED * HELD_QUESTION;
        pause = BETWEEN_ROUNDS;
    }

    /** Whether some nodes have been heard, and others have not, have withheld their proof, or may only have been slow. */
    boolean isIncomplete(int nodes) {
        int notFound = witnesses.fresh(saying(WaitReply.NotFound.class));
        return !isEmpty()
                && ((notFound > 0 && notFound < said.size())
                        || finished().size() + notFound < Math.min(nodes, MOST_QUESTIONS / HELD_QUESTION));
    }

    boolean hasWithheldProof() {
        return said.values().stream().anyMatch(Reports::withholdsProof);
    }

    /** Whether some node, fresh or not, does not have the write in a block. */
    boolean hasMiss() {
        return said.values().stream().anyMatch(reply -> !(reply instanceof WaitReply.Result));
    }

    boolean isExhausted(int nodes) {
        return (questions >= MOST_QUESTIONS || finished().size() >= nodes)
                && unprobed(nodes).isEmpty();
    }

    boolean isEmpty() {
        return said.isEmpty();
    }

    int questions() {
        return questions;
    }

    /** A node whose word could count, and that is not known to be fresh or stale. Unanimous nodes need no probe. */
    private Optional<URI> unprobed(int nodes) {
        return witnesses
                .unprobed(saying(WaitReply.NotFound.class))
                .or(() -> witnesses.unprobed(
                        failures() >= witnesses.needed(nodes) && failures() < nodes ? accusers() : Set.of()));
    }

    boolean confirmFailure(int nodes) {
        return mostSayFailed() && witnesses.confirm(accusers(), nodes);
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
        return nodes(reply -> isSuccess(reply) && !withholdsProof(reply)).size() >= witnesses.needed(nodes);
    }

    /** The write that enough nodes have in a block. One that is behind cannot say so by mistake, so these need no probe. */
    Optional<SignedTransition> nonceTaker(int nodes) {
        List<SignedTransition> named = replies(WaitReply.NonceTaken.class)
                .map(WaitReply.NonceTaken::by)
                .toList();
        return named.stream()
                .filter(taker ->
                        Collections.frequency(named, taker) >= witnesses.needed(nodes) && mostSayNotFound(nodes))
                .findFirst();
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

    /** If a node has the write in a block, some lag or there are few, only those count that were fresh before they answered. */
    boolean mostSayNotFound(int nodes) {
        Set<URI> notFound = saying(WaitReply.NotFound.class);
        int results = successes() + failures();
        boolean doubtful = results > 0 || witnesses.eligible(nodes) < Math.max(nodes, Witnesses.NEEDED);
        notFound.removeIf(node -> doubtful && !missedWhileFresh.contains(node));
        int misses = witnesses.fresh(notFound) + taken();
        return misses >= Math.min(2, nodes) && misses > results;
    }

    /** Whether two nodes or more say that it did not run, for either reason, and they outnumber those that say it did. */
    boolean agreeThatItDidNotRun(int nodes) {
        return failures() + misses() >= Math.min(2, nodes) && failures() + misses() > successes();
    }

    int failures() {
        return accusers().size();
    }

    Set<URI> accusers() {
        return saying(WaitReply.PaidFailure.class);
    }

    /** The version that most nodes name, for a success or else for a failure. */
    Optional<SignedTransition> namedVersion() {
        boolean failed = failures() > successes();
        List<SignedTransition> named = replies(WaitReply.Result.class)
                .filter(result -> (result instanceof WaitReply.PaidFailure) == failed)
                .map(WaitReply.Result::version)
                .toList();
        return named.stream().max(Comparator.comparingInt(version -> Collections.frequency(named, version)));
    }

    Optional<ConsensusError> error() {
        return Witnesses.commonest(replies(WaitReply.PaidFailure.class)
                .map(WaitReply.PaidFailure::error)
                .toList());
    }

    /** The errors that nodes give with this code. */
    List<ConsensusError> errors(int code) {
        return replies(WaitReply.PaidFailure.class)
                .map(WaitReply.PaidFailure::error)
                .filter(error -> error.code() == code)
                .toList();
    }

    String describe() {
        return said.isEmpty()
                ? "no node has reported on it"
                : said.entrySet().stream()
                        .map(each -> each.getKey() + " " + describe(each.getValue()))
                        .collect(Collectors.joining("; "));
    }

    private static String describe(WaitReply reply) {
        if (reply instanceof WaitReply.PaidFailure failure) {
            return "says that it failed with error " + failure.error().code();
        } else if (reply instanceof WaitReply.NonceTaken taken) {
            return "says that its nonce went to " + taken.by();
        }
        return reply instanceof WaitReply.Result ? "says that it ran" : "does not know its hash";
    }

    private int successes() {
        return nodes(Reports::isSuccess).size();
    }

    private static boolean isSuccess(WaitReply reply) {
        return reply instanceof WaitReply.Shown || reply instanceof WaitReply.Succeeded;
    }

    private static boolean withholdsProof(WaitReply reply) {
        return reply instanceof WaitReply.Succeeded success && success.proofWithheld();
    }

    private int taken() {
        return saying(WaitReply.NonceTaken.class).size();
    }

    /** A node that is behind has not found the newest blocks' writes either. */
    private int misses() {
        return witnesses.fresh(saying(WaitReply.NotFound.class)) + taken();
    }

    /** The nodes that have nothing to add. */
    private Set<URI> finished() {
        return nodes(reply -> !(reply instanceof WaitReply.NotFound || withholdsProof(reply)));
    }

    private Set<URI> saying(Class<? extends WaitReply> type) {
        return nodes(type::isInstance);
    }

    private Set<URI> nodes(Predicate<WaitReply> saying) {
        Set<URI> nodes = new LinkedHashSet<>(said.keySet());
        nodes.removeIf(node -> !saying.test(said.get(node)));
        return nodes;
    }

    private <T> Stream<T> replies(Class<T> type) {
        return said.values().stream().filter(type::isInstance).map(type::cast);
    }
}
