package org.evo4j.outbox;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.evo4j.ValidationException;
import org.evo4j.client.Author;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RefusedException;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.document.Document;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;

/** An application without an outbox, which does after each outcome what docs/outcomes.md says. */
final class ManualUser {
    private static final int MOST_ATTEMPTS = 4;
    private static final int PENDING_BEFORE_RETRY = 3;

    private final Random random;
    private final List<Job> jobs;
    private final UnaryOperator<Author> keys;
    private final Supplier<Stream<SignedTransition>> inOutbox;

    /** Whether it retries as release 0.1.0 advised: a new prepare with the same nonce, whose bytes replace the old. */
    private final boolean followsOldAdvice;

    ManualUser(
            Random random,
            List<Job> jobs,
            UnaryOperator<Author> keys,
            Supplier<Stream<SignedTransition>> inOutbox,
            boolean followsOldAdvice) {
        this.inOutbox = inOutbox;
        this.keys = keys;
        this.random = random;
        this.jobs = jobs;
        this.followsOldAdvice = followsOldAdvice;
    }

    boolean isFinished() {
        return jobs.stream().allMatch(job -> job.finished);
    }

    /** After a restart, stored writes are sent before anything new is prepared, so that they keep their nonces. */
    void resume(PlatformClient client) {
        for (Job job : jobs) {
            if (!job.finished && !job.versions.isEmpty()) {
                try {
                    client.broadcastStateTransition(job.versions.get(job.versions.size() - 1));
                } catch (NodesUnavailableException later) {
                    // It is sent again when its turn comes.
                }
            }
        }
    }

    /** Takes one step for one job. Attempts count only once the faults have stopped. */
    void act(PlatformClient client, boolean calm) {
        List<Job> ready = jobs.stream()
                .filter(job -> !job.finished && (job.previous == null || job.previous.finished))
                .filter(job -> calm
                        || job.lastOutcome()
                                .filter(Outcome.Undecidable.class::isInstance)
                                .isEmpty())
                .toList();
        if (ready.isEmpty()) {
            return;
        }
        Job job = ready.get(random.nextInt(ready.size()));
        try {
            if (job.versions.isEmpty()) {
                // A new client can be shown an old state, so it gives up only once all nodes are well.
                prepare(client, job, Workload.OPTIONS)
                        .ifPresentOrElse(signed -> store(job, signed), () -> job.finished = calm);
            } else {
                settle(client, job, calm);
            }
        } catch (NodesUnavailableException | NonceWindowFullException | SigningException later) {
            // Nothing was signed, so the step is simply taken again.
        }
    }

    private void settle(PlatformClient client, Job job, boolean calm) {
        boolean asksAgain =
                job.lastOutcome().filter(Outcome.Undecidable.class::isInstance).isPresent();
        if (asksAgain) {
            checkOthersUnderItsNonce(client, job);
        }
        Duration timeout = Duration.ofSeconds(calm ? 60 : 2 + random.nextInt(20));
        Outcome outcome = client.broadcaster()
                .withRetryPolicy(RetryPolicy.defaults().withTimeout(timeout))
                .broadcastAndWait(job.versions);
        job.outcomes.add(outcome);
        if (outcome instanceof Outcome.Failed) {
            job.versions.clear();
            job.finished = ++job.attempts >= MOST_ATTEMPTS
                    || outcome.reportedError().orElse(null) instanceof ConsensusError.DuplicateUniqueIndex;
        } else if (outcome.isFinal()) {
            // After an undecidable outcome it asks once more, when nodes are well.
            job.finished = asksAgain || !(outcome instanceof Outcome.Undecidable);
        } else if (outcome instanceof Outcome.Rejected) {
            job.attempts += calm ? 1 : 0;
            job.finished = job.attempts >= MOST_ATTEMPTS;
            if (!job.finished && (calm || job.versions.size() < MOST_ATTEMPTS)) {
                retry(client, job);
            }
        } else if (job.outcomes.size() % PENDING_BEFORE_RETRY == 0 && job.versions.size() < 2 * MOST_ATTEMPTS) {
            store(job, client.prepareRetry(outcome.transition(), keys.apply(job.author)));
        }
    }

    private void checkOthersUnderItsNonce(PlatformClient client, Job job) {
        SignedTransition own = job.versions.get(0);
        Stream.concat(
                        inOutbox.get(),
                        jobs.stream().filter(other -> other != job).flatMap(other -> other.signed.stream()))
                .filter(other ->
                        other.nonce() == own.nonce() && Kinds.lane(other).equals(Kinds.lane(own)))
                .forEach(other -> client.broadcaster().check(List.of(other)));
    }

    private void retry(PlatformClient client, Job job) {
        SignedTransition latest = job.versions.get(job.versions.size() - 1);
        if (followsOldAdvice && job.previous == null) {
            prepare(client, job, Workload.OPTIONS.withNonce(latest.nonce())).ifPresent(signed -> {
                job.versions.clear();
                job.droppedVersions = true;
                store(job, signed);
            });
        } else {
            store(job, client.prepareRetry(latest, keys.apply(job.author)));
        }
    }

    private Optional<SignedTransition> prepare(PlatformClient client, Job job, WriteOptions options) {
        Optional<Document> stored = Optional.empty();
        if (job.previous != null) {
            stored = job.origin
                    .lastOutcome()
                    .filter(Outcome.Committed.class::isInstance)
                    .flatMap(created ->
                            client.document(job.type, created.transition().documentId()));
        }
        try {
            if (job.previous == null || stored.isPresent()) {
                return Optional.of(
                        client.prepare(job.request.apply(stored.orElse(null)), keys.apply(job.author), options));
            }
        } catch (ValidationException | RefusedException impossible) {
            // An earlier write to the document failed, or a rival changed it.
        }
        return Optional.empty();
    }

    private static void store(Job job, SignedTransition signed) {
        job.versions.add(signed);
        job.signed.add(signed);
    }
}
