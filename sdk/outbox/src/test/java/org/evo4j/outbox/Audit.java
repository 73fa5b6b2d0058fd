package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.evo4j.client.Outcome;
import org.evo4j.kind.Kind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.transition.SignedTransition;

/** Compares every verdict of a finished simulation with the chain's own record. */
final class Audit {
    /**
     * What a schedule allows to go wrong.
     *
     * @param mustDecide there is one writer, and the nodes are honest
     * @param mustProve an honest node can prove every block, with a key that is known
     * @param mustCommit nothing stands in the way of a sound write
     * @param errorsAreTrue too few nodes lie to confirm an error
     * @param ownNonces nothing gives one write's nonce to another
     * @param hashCouldDiffer the network began below protocol 14
     */
    record Demands(
            boolean mustDecide,
            boolean mustProve,
            Predicate<Job> mustCommit,
            boolean errorsAreTrue,
            boolean ownNonces,
            boolean hashCouldDiffer) {}

    private final ChainRecord chain;
    private final Demands demands;
    private final Set<SignedTransition> foreign;
    private final Map<String, WriteStatus> statuses;
    private final Set<SignedTransition> claimed = new HashSet<>();
    private final Map<String, Integer> tally;

    Audit(
            ChainRecord chain,
            Demands demands,
            List<WriteStatus> statuses,
            Set<SignedTransition> foreign,
            Map<String, Integer> tally) {
        this.foreign = foreign;
        this.chain = chain;
        this.demands = demands;
        this.statuses = statuses.stream().collect(Collectors.toMap(WriteStatus::key, status -> status));
        this.tally = tally;
    }

    void checkAllBytesWereStored(List<Job> jobs) {
        Set<SignedTransition> stored = new HashSet<>(foreign);
        statuses.values().forEach(status -> stored.addAll(status.transitions()));
        jobs.forEach(job -> stored.addAll(job.signed));
        assertThat(chain.broadcasts())
                .as("bytes are stored before they are sent")
                .allMatch(sent ->
                        stored.contains(SignedTransition.fromBytes(sent.bytes().toArray())));
    }

    void checkAnnouncements(List<WriteStatus> announced, Set<String> retried) {
        for (WriteStatus status : announced) {
            if (status.state() != WriteState.PARKED
                    && status.outcome().map(Outcome::isFinal).orElse(true)
                    && !retried.contains(status.key())) {
                assertThat(statuses.get(status.key()).state())
                        .as("%s was announced as final", status)
                        .isEqualTo(status.state());
            }
        }
    }

    void check(Job job, boolean interferedWith) {
        WriteStatus status = statuses.get(job.key);
        if (job.route != Job.Route.CLIENT) {
            assertThat(status).as("%s was acknowledged, and is kept", job).isNotNull();
        }
        List<SignedTransition> signed = signed(job);
        Optional<Outcome> outcome = status == null ? job.lastOutcome() : status.outcome();
        String name = job + " ended as " + outcome.map(Outcome::toString).orElse("unsent")
                + (status == null ? "" : ", " + status);
        boolean committed = outcome.filter(Outcome.Committed.class::isInstance).isPresent();
        List<ChainRecord.Executed> runs = chain.executed().stream()
                .filter(run -> signed.contains(run.transition())
                        || (committed && isTwin(run.transition(), outcome.get().transition())))
                .toList();
        List<SignedTransition> effects = runs.stream()
                .filter(ChainRecord.Executed::succeeded)
                .map(ChainRecord.Executed::transition)
                .toList();

        assertThat(effects.size()).as("%s, and takes effect at most once", name).isLessThanOrEqualTo(1);
        assertThat(runs.size() - effects.size())
                .as("%s, and is not charged in a loop", name)
                .isLessThanOrEqualTo(Math.max(4, signed.size()));
        job.outcomes.forEach(each -> checkVerdict(each, effects, name));
        outcome.ifPresentOrElse(
                last -> checkVerdict(last, effects, name),
                () -> assertThat(effects).as(name).isEmpty());
        String label = outcome.map(Outcome::label).orElse("unsent");
        if (label.equals("committed")) {
            assertThat(claimed.add(effects.get(0)))
                    .as("%s, by a run of its own", name)
                    .isTrue();
        } else if (status != null
                && List.of(WriteState.FAILED, WriteState.ABANDONED).contains(status.state())
                && demands.errorsAreTrue()) {
            assertThat(effects).as("%s, and did not take effect", name).isEmpty();
        }
        if (demands.mustDecide() && label.equals("undecidable")) {
            assertThat(job.droppedVersions)
                    .as("%s, with one writer and honest nodes", name)
                    .isTrue();
            tally.merge("undecidable after dropping versions", 1, Integer::sum);
        }
        if (demands.mustProve() && !runs.isEmpty() && !job.droppedVersions) {
            checkProved(outcome, runs, name, tally);
        }
        // Bytes that came signed cannot be signed again once every node has cached and dropped them, and later writes
        // wait for them.
        boolean dropped = job.origin.route == Job.Route.SIGNED
                && statuses.get(job.origin.key)
                        .outcome()
                        .filter(Outcome.Pending.class::isInstance)
                        .isPresent();
        if (demands.mustCommit().test(job) && !job.mayFail && !interferedWith && !dropped) {
            assertThat(label).as("%s, though nothing stood in its way", name).isEqualTo("committed");
        }
        if (demands.ownNonces() && !job.mayFail) {
            assertThat(signed.stream().map(SignedTransition::nonce).distinct().count())
                    .as("%s, and never lost its nonce", name)
                    .isLessThanOrEqualTo(1);
        }
        tally.merge(label, 1, Integer::sum);
        tally.merge("writes with one writer and honest nodes", demands.mustDecide() ? 1 : 0, Integer::sum);
    }

    /** A write that entered a block needs no person. */
    static void checkProved(
            Optional<Outcome> outcome, List<ChainRecord.Executed> runs, String name, Map<String, Integer> tally) {
        outcome.filter(Outcome.Undecidable.class::isInstance)
                .ifPresent(undecidable -> assertThat(runs)
                        .as("%s, though a block proves it", name)
                        .noneMatch(run -> run.transition().nonce()
                                == undecidable.transition().nonce()));
        tally.merge("writes in a block that can be proved", 1, Integer::sum);
    }

    /** Up to protocol 13, a rival's identical edit under the same nonce looks just like ours under an altered hash. */
    private boolean isTwin(SignedTransition ran, SignedTransition own) {
        Kind<?> kind = Kinds.of(own);
        boolean twin = demands.hashCouldDiffer()
                && foreign.contains(ran)
                && kind.matches(ran)
                && ran.nonce() == own.nonce()
                && kind.lane(ran).equals(kind.lane(own))
                && kind.key(ran).equals(kind.key(own))
                && kind.effect(ran).equals(kind.effect(own));
        if (twin) {
            tally.merge("committed through a rival's twin", 1, Integer::sum);
        }
        return twin;
    }

    private List<SignedTransition> signed(Job job) {
        WriteStatus status = statuses.get(job.key);
        return status == null ? job.signed : status.transitions();
    }

    /** A failure speaks for all versions under its nonce; a later nonce may still commit. */
    private void checkVerdict(Outcome outcome, List<SignedTransition> effects, String name) {
        boolean ran = effects.stream()
                .anyMatch(effect -> effect.nonce() == outcome.transition().nonce());
        if (outcome instanceof Outcome.Committed) {
            assertThat(ran).as("%s, and a version ran", name).isTrue();
        } else if (outcome instanceof Outcome.Failed failed) {
            // At protocol 11 a conflict leaves the nonce open, so the next attempt may commit under it.
            boolean conflict = failed.cause() == Outcome.Failed.Cause.CONFLICT;
            assertThat(conflict ? effects.contains(outcome.transition()) : ran)
                    .as("%s, after %s", name, outcome)
                    .isFalse();
        } else if (outcome instanceof Outcome.Rejected && outcome.isFinal() && demands.errorsAreTrue()) {
            assertThat(ran).as("%s, and did not take effect", name).isFalse();
        }
    }
}
