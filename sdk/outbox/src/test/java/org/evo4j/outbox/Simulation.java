package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.Author;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.Outcome;
import org.evo4j.document.Document;
import org.evo4j.signing.SigningException;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.KeySource;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/** One seeded schedule of writes, faults, crashes, rivals and a person's decisions, checked by an {@link Audit}. */
final class Simulation {
    private static final List<List<Job.Route>> ROUTES = List.of(
            List.of(Job.Route.OUTBOX),
            List.of(Job.Route.CLIENT),
            List.of(Job.Route.OUTBOX, Job.Route.OUTBOX, Job.Route.SIGNED),
            List.of(Job.Route.OUTBOX, Job.Route.OUTBOX, Job.Route.CLIENT, Job.Route.CLIENT, Job.Route.SIGNED));

    private final Random random;
    private final World world;
    private final Workload workload;
    private final ManualUser user;
    private final Deque<Job> unsubmitted;

    private final boolean rivals;
    private final boolean soleWriter;
    private final boolean oldAdvice;
    private final int liars;
    private final int processes;
    private final double crashRate;
    private final boolean creditsRunOut;
    private final Troubles troubles;
    private final List<Job> submitted = new ArrayList<>();
    private final Set<Job> abandoned = new HashSet<>();
    private final Set<String> retried = new HashSet<>();
    private final List<WriteStatus> announced = new ArrayList<>();
    private final Set<SignedTransition> foreign = new HashSet<>();
    private Duration clockOffset = Duration.ZERO;
    private boolean upgraded;
    private boolean keysRetired;
    private boolean crashed;
    private boolean hashesAltered;
    private boolean nested;
    private boolean stormy = true;

    private Simulation(long seed, Path file) {
        random = new Random(new SplittableRandom(seed).nextLong());
        world = World.random(random, file, seed);
        int nodes = world.devnet.nodes().size();

        List<Job.Route> routes = anyOf(ROUTES);
        rivals = random.nextInt(4) == 0;
        soleWriter = !rivals && random.nextBoolean();
        liars = anyOf(List.of(0, 0, 0, 1, 1, nodes - 1));
        // Two processes that also write directly would be two writers.
        processes = routes.equals(ROUTES.get(0)) || rivals ? 1 + random.nextInt(2) : 1;
        crashRate = random.nextInt(4) * 0.01;
        creditsRunOut = random.nextInt(5) == 0;
        troubles = new Troubles(world, random);
        oldAdvice = routes.contains(Job.Route.CLIENT) && random.nextInt(4) == 0;
        workload = new Workload(world, random, routes, processes == 1, crashRate > 0);
        Map<Boolean, List<Job>> direct =
                workload.jobs.stream().collect(Collectors.partitioningBy(job -> job.route == Job.Route.CLIENT));
        user = new ManualUser(
                random,
                direct.get(true),
                troubles::current,
                () -> world.processes.get(0).outbox.list().flatMap(status -> status.transitions().stream()),
                oldAdvice);
        unsubmitted = new ArrayDeque<>(direct.get(false));
    }

    /** Returns the hashes of what ran, in order, so that two runs can be compared. */
    static List<Bytes> run(long seed, Path file, Map<String, Integer> tally) {
        Simulation simulation = new Simulation(seed, file);
        try (World world = simulation.world) {
            simulation.storm();
            simulation.audit(simulation.calm(), tally);
            return world.devnet.chain().executed().stream()
                    .map(ChainRecord.Executed::hash)
                    .toList();
        }
    }

    private <T> T anyOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void storm() {
        for (int round = 0; round < 60; round++) {
            revive();
            if (round % 15 == 0) {
                hashesAltered |= RandomFaults.shuffle(world.devnet, random, liars);
            }
            if (creditsRunOut && (round == 10 || round == 35)) {
                world.devnet.setBalance(
                        world.author.id(), round == 10 ? random.nextInt(2) * 50_000_000L : Devnet.STARTING_BALANCE);
            }
            troubles.onRound(round);
            for (int i = random.nextInt(round % 10 == 0 ? 30 : 2); i > 0; i--) {
                submitNext();
            }
            if (random.nextBoolean()) {
                onSomeProcess(process -> user.act(process.client, false));
            }
            disturb();
            world.tick();
        }
    }

    private void disturb() {
        int roll = random.nextInt(120);
        int protocol = world.devnet.chain().block().protocol().number();
        if (roll < 20 && rivals) {
            rivalWrites();
        } else if (roll == 20 && protocol < 16) {
            upgraded |= protocol == 13;
            world.devnet.upgradeTo(protocol + 1);
        } else if (roll == 21) {
            world.devnet.keySource(anyOf(List.of(KeySource.values())));
            world.devnet.rotateQuorum();
        } else if (roll == 22) {
            Duration jump = Duration.ofSeconds(random.nextInt(2_400) - 1_200L).minus(clockOffset);
            clockOffset = clockOffset.plus(jump);
            world.devnet.jumpClock(jump);
        } else if (roll == 23) {
            anyOf(world.devnet.nodes()).restart();
        } else if (roll == 24 && !submitted.isEmpty()) {
            abandon(anyOf(submitted));
        } else if (roll == 36 && ProtocolVersion.of(protocol).hasBlockProofs() && random.nextInt(4) == 0) {
            keysRetired = true;
            world.devnet.retireQuorums();
        } else if (roll == 35) {
            onSomeProcess(this::retryAllThatAreSafe);
        } else if (roll > 24 && roll < 35 && !submitted.isEmpty()) {
            onSomeProcess(process -> retryIfSafe(process.outbox, anyOf(submitted)));
        }
    }

    private void abandon(Job job) {
        onSomeProcess(process -> {
            WriteStatus status = process.outbox.status(job.key).orElseThrow();
            // Giving up an undecidable write says nothing about whether it ran.
            if (status.state() != WriteState.COMMITTED
                    && status.outcome()
                            .filter(Outcome.Undecidable.class::isInstance)
                            .isEmpty()) {
                abandoned.add(job.origin);
                nested = true; // so that it is not parked between the look and the abandon
                try {
                    process.outbox.abandon(job.key);
                } catch (IllegalStateException tooLate) {
                    assertThat(process.outbox.status(job.key).orElseThrow().state())
                            .isEqualTo(WriteState.COMMITTED);
                } finally {
                    nested = false;
                }
            }
        });
    }

    /** The retries that docs/outbox.md calls safe: under an open nonce, and after a proved failure. */
    private void retryIfSafe(Outbox outbox, Job job) {
        WriteStatus status = outbox.status(job.key).orElseThrow();
        boolean stopped = List.of(WriteState.PARKED, WriteState.REJECTED, WriteState.FAILED)
                .contains(status.state());
        boolean safe = status.outcome()
                .map(outcome -> !outcome.isFinal() || outcome instanceof Outcome.Failed)
                .orElse(true);
        if (stopped && safe && job.route == Job.Route.OUTBOX && retried.add(job.key)) {
            nested = true; // so that nothing settles between the look and the retry
            try {
                outbox.retry(job.key);
            } finally {
                nested = false;
            }
        }
    }

    private void retryAllThatAreSafe(World.App process) {
        workload.jobs.forEach(job -> retried.add(job.key));
        process.outbox.retryAll(WriteFilter.of());
    }

    /** The worst that a rival can do: take the next nonce, or change or delete a document the moment it appears. */
    private void rivalWrites() {
        List<Document> documents = world.devnet.chain().documents(world.notes);
        SignedTransition write = world.foreignCreate("rival", world.nextNonce() + random.nextInt(3));
        if (!documents.isEmpty() && random.nextBoolean()) {
            Document victim = anyOf(documents);
            DocumentAction action = random.nextBoolean()
                    ? new DocumentAction.Delete()
                    : new DocumentAction.Replace(
                            victim.revision().orElseThrow() + 1,
                            Map.of("message", Value.of(anyOf(List.of("rival", "same")))));

            write = world.devnet
                    .identity(0)
                    .sign(DocumentTransition.of(
                            world.author.id(),
                            world.notes,
                            victim.id(),
                            world.nextNonce() + random.nextInt(3),
                            action));
        }
        foreign.add(write);
        world.send(write);
    }

    /** An application that crashes before the acknowledgement submits the same key again. */
    private void submitNext() {
        Job job = unsubmitted.peek();
        if (job == null) {
            return;
        }
        onSomeProcess(process -> {
            if (job.route == Job.Route.OUTBOX) {
                process.outbox.submit(job.key, job.write.get());
            } else if (process.outbox.status(job.key).isEmpty()) {
                try {
                    process.outbox.submit(
                            job.key,
                            Write.signed(process.client.prepare(
                                    job.request.apply(null), troubles.current(job.author), Workload.OPTIONS)));
                } catch (NodesUnavailableException | NonceWindowFullException | SigningException later) {
                    return;
                }
            }
            submitted.add(unsubmitted.remove());
        });
    }

    private void onSomeProcess(Consumer<World.App> action) {
        revive();
        call(anyOf(world.processes), action);
    }

    private void call(World.App process, Consumer<World.App> action) {
        process.calling = true;
        try {
            action.accept(process);
        } catch (Crash crash) {
            process.kill();
        } catch (CancelledException killedMeanwhile) {
            assertThat(world.processes).doesNotContain(process);
        }
        process.calling = false;
    }

    private void revive() {
        while (world.processes.size() < processes) {
            World.App process = world.start(builder -> {
                for (Author author : List.of(troubles.author(), world.author(1))) {
                    (soleWriter ? builder.soleWriterOf(author.id()) : builder).author(author);
                }
                // Nodes that are unwell for longer than stuckAfter do leave writes parked, and a storm can last that
                // long.
                return builder.stuckAfter(Duration.ofMinutes(20))
                        .lease(Duration.ofSeconds(3))
                        .listener(new OutboxListener() {
                            @Override
                            public void onSettled(WriteStatus status) {
                                if (stormy && random.nextInt(20) == 0) {
                                    throw new IllegalStateException("the application's own database is away");
                                }
                                announced.add(status);
                            }

                            @Override
                            public void onParked(WriteStatus status) {
                                announced.add(status);
                            }
                        });
            });
            call(process, started -> user.resume(started.client));
            process.hook = () -> interrupt(process);
        }
    }

    private void interrupt(World.App process) {
        double roll = stormy ? random.nextDouble() : 1;
        if (roll < crashRate) {
            crashed = true;
            noteDirectNonces(process);
            process.crash();
        }
        // A process hangs long enough to be replaced, or its outbox takes a step in the middle of a direct call.
        boolean hangs = roll < crashRate + 0.003;
        if (!nested && (hangs || (process.calling && !process.busy && random.nextInt(3) == 0))) {
            nested = true;
            world.run(hangs ? Duration.ofSeconds(6) : Duration.ofNanos(1));
            nested = false;
            if (!world.processes.contains(process)) {
                throw new Crash();
            }
        }
    }

    /** A real outbox has a thread that does this four times a second, also while the application is in a call. */
    static void noteDirectNonces(World.App process) {
        process.hook = () -> {};
        process.outbox.dispatcher().upkeep().noteDirectNonces();
    }

    private List<WriteStatus> calm() {
        stormy = false;
        world.devnet.clearFaults();
        troubles.end();
        world.devnet.jumpClock(clockOffset.negated());
        revive();
        Outbox outbox = world.processes.get(0).outbox;

        world.runUntil(() -> {
            submitNext();
            onSomeProcess(process -> user.act(process.client, true));
            return unsubmitted.isEmpty() && user.isFinished();
        });
        world.runUntil(() -> isAtRest(outbox));
        world.run(Duration.ofSeconds(15));
        world.runUntil(() -> isAtRest(outbox) && announcedAll(outbox));
        return outbox.list().toList();
    }

    private boolean announcedAll(Outbox outbox) {
        return announced.stream()
                .map(WriteStatus::position)
                .collect(Collectors.toSet())
                .containsAll(outbox.resultsAfter(0).map(WriteStatus::position).toList());
    }

    /** Only writes behind a parked one may be left. */
    private boolean isAtRest(Outbox outbox) {
        OutboxStats stats = outbox.stats();
        if (stats.queued() + stats.inFlight() == 0) {
            return true;
        }
        Map<String, Job> jobs = submitted.stream().collect(Collectors.toMap(job -> job.key, job -> job));
        Set<Job> held = outbox.list(WriteState.PARKED)
                .map(status -> jobs.get(status.key()))
                .filter(Objects::nonNull)
                .map(job -> job.origin)
                .collect(Collectors.toSet());
        return outbox.list(WriteState.QUEUED, WriteState.IN_FLIGHT, WriteState.ABANDONING)
                .allMatch(status -> jobs.containsKey(status.key()) && held.contains(jobs.get(status.key()).origin));
    }

    private void audit(List<WriteStatus> statuses, Map<String, Integer> tally) {
        int nodes = world.devnet.nodes().size();
        boolean undisturbed = !rivals && liars == 0 && !creditsRunOut && !upgraded && !troubles.any();

        Audit audit = new Audit(
                world.devnet.chain(),
                new Audit.Demands(
                        !rivals && liars == 0,
                        world.beganWithBlockProofs && !keysRetired,
                        job -> !rivals
                                && liars <= (nodes > 2 ? 1 : 0)
                                && !hashesAltered
                                && !upgraded
                                // Only the outbox can sign again by itself.
                                && (job.origin.route == Job.Route.OUTBOX || !(creditsRunOut || troubles.changedKey())),
                        liars <= 1,
                        undisturbed && abandoned.isEmpty() && !crashed && clockOffset.isZero(),
                        upgraded || !world.devnet.chain().block().protocol().refusesTrailingBytes()),
                statuses,
                foreign,
                tally);
        audit.checkAllBytesWereStored(workload.jobs);
        audit.checkAnnouncements(announced, retried);
        assertThat(world.processes.get(0).outbox.pauses())
                .as("no pause outlasts its cause")
                .isEmpty();
        for (Job job : workload.jobs) {
            try {
                audit.check(job, abandoned.contains(job.origin));
            } catch (AssertionError e) {
                throw new AssertionError(e.getMessage() + " {" + this + "}", e);
            }
        }
    }

    @Override
    public String toString() {
        return "protocol " + world.devnet.chain().block().protocol() + ", "
                + world.devnet.nodes().size() + " nodes, " + liars + " lying"
                + (rivals ? ", rivals" : "") + (soleWriter ? ", sole writer" : "") + (crashed ? ", crashes" : "")
                + (upgraded ? ", upgraded to 14" : "") + (creditsRunOut ? ", out of credits" : "")
                + troubles + (oldAdvice ? ", old advice" : "");
    }
}
