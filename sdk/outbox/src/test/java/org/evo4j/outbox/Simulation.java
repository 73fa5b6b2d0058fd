package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.evo4j.Bytes;
import org.evo4j.client.Outcome;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.KeySource;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/** One seeded schedule of writes, faults, crashes, rivals and clock jumps, checked against the chain's own record. */
final class Simulation {
    private static final Set<Fault> LIES = EnumSet.of(Fault.FALSE_ERROR, Fault.REFUSE_AND_RELAY);

    private final Random random;
    private final World world;
    private final boolean rivals;
    private final boolean soleWriter;
    private final boolean liars;
    private final int processes;
    private final double crashRate;
    private final Map<String, Write> planned = new LinkedHashMap<>();
    private final Set<String> doomed = new HashSet<>();
    private final Set<String> abandoned = new HashSet<>();
    private final List<String> acknowledged = new ArrayList<>();
    private final List<WriteStatus> announced = new ArrayList<>();
    private final Set<Bytes> foreign = new HashSet<>();
    private Duration clockOffset = Duration.ZERO;
    private boolean upgraded;
    private boolean hanging;
    private boolean stormy = true;

    private Simulation(long seed, Path file) {
        random = new Random(new SplittableRandom(seed).nextLong());
        world = new World(
                Devnet.builder()
                        .nodes(2 + random.nextInt(3))
                        .protocol(11 + random.nextInt(5))
                        .blockTime(Duration.ofMillis(200L + random.nextInt(1500))),
                () -> new SqliteDatabase(file),
                seed);
        rivals = random.nextInt(3) == 0;
        soleWriter = !rivals && random.nextBoolean();
        liars = random.nextInt(3) == 0;
        processes = 1 + random.nextInt(2);
        crashRate = random.nextInt(4) * 0.015;
    }

    /** Returns the hashes of what ran, in order, so that two runs can be compared. */
    static List<Bytes> run(long seed, Path file, Map<WriteState, Integer> tally) {
        Simulation simulation = new Simulation(seed, file);
        try (World world = simulation.world) {
            simulation.plan();
            simulation.storm();
            List<WriteStatus> statuses = simulation.calm();
            statuses.forEach(status -> tally.merge(status.state(), 1, Integer::sum));
            simulation.check(statuses);
            return world.devnet.chain().executed().stream()
                    .map(ChainRecord.Executed::hash)
                    .toList();
        }
    }

    private <T> T anyOf(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void plan() {
        for (int i = 0, documents = 3 + random.nextInt(random.nextInt(5) == 0 ? 40 : 8); i < documents; i++) {
            String key = "create-" + i;
            boolean contends = random.nextInt(6) == 0;
            planned.put(
                    key,
                    Write.create(world.notes.newDocument(
                            world.author.id(), Map.of("message", key, "slot", contends ? "shared" : key))));
            List<String> keys = new ArrayList<>(List.of(key));
            for (int edits = Math.max(0, random.nextInt(6) - 3); edits > 0; edits--) {
                String edit = "replace-" + i + "-" + edits;
                boolean collides = random.nextInt(6) == 0;
                contends |= collides;
                planned.put(
                        edit,
                        Write.replace(world.target(key), Map.of("message", edit, "slot", collides ? "shared" : key)));
                keys.add(edit);
            }
            if (random.nextInt(4) == 0) {
                planned.put("delete-" + i, Write.delete(world.target(key)));
                keys.add("delete-" + i);
            }
            if (contends) {
                doomed.addAll(keys);
            }
        }
    }

    private void storm() {
        for (int round = 0; round < 60; round++) {
            revive();
            if (round % 15 == 0) {
                shuffleFaults();
            }
            for (int i = random.nextInt(round % 10 == 0 ? 30 : 2); i > 0; i--) {
                submitNext();
            }
            disturb();
            world.tick();
        }
    }

    private void shuffleFaults() {
        world.devnet.clearFaults();
        for (Fault fault : Fault.values()) {
            if (random.nextInt(3) == 0 && !LIES.contains(fault)) {
                world.devnet.fault(fault, random.nextDouble() * 0.3);
            }
        }
        // Node 0 may be slow or down, but never lies.
        for (DevnetNode node :
                world.devnet.nodes().subList(1, world.devnet.nodes().size())) {
            Fault fault = anyOf(Fault.values());
            if (liars) {
                node.fault(random.nextBoolean() ? Fault.FALSE_ERROR : Fault.REFUSE_AND_RELAY, random.nextDouble());
            } else if (random.nextInt(4) == 0) {
                node.freeze();
            } else if (random.nextInt(3) == 0 && !LIES.contains(fault)) {
                node.fault(fault);
            }
        }
    }

    private void disturb() {
        int roll = random.nextInt(120);
        int protocol = world.devnet.chain().block().protocol().number();
        if (roll < 20 && rivals) {
            rivalWrites();
        } else if (roll == 20 && protocol < 15) {
            upgraded |= protocol == 13;
            world.devnet.upgradeTo(protocol + 1);
        } else if (roll == 21) {
            world.devnet.keySource(anyOf(KeySource.values()));
            world.devnet.rotateQuorum();
        } else if (roll == 22) {
            Duration jump = Duration.ofSeconds(random.nextInt(2_400) - 1_200L).minus(clockOffset);
            clockOffset = clockOffset.plus(jump);
            world.devnet.jumpClock(jump);
        } else if (roll == 23) {
            world.devnet.node(random.nextInt(world.devnet.nodes().size())).restart();
        } else if (roll == 24 && !acknowledged.isEmpty()) {
            String key = acknowledged.get(random.nextInt(acknowledged.size()));
            abandoned.add(key);
            onSomeProcess(outbox -> {
                try {
                    outbox.abandon(key);
                } catch (IllegalStateException tooLate) {
                    assertThat(outbox.status(key).orElseThrow().state()).isEqualTo(WriteState.COMMITTED);
                }
            });
        }
    }

    /** The worst that a rival can do: take the next nonce, or change or delete a document the moment it appears. */
    private void rivalWrites() {
        List<Document> documents = world.devnet.chain().documents(world.notes);
        SignedTransition write = world.foreignCreate("rival", world.nextNonce() + random.nextInt(3));
        if (!documents.isEmpty() && random.nextBoolean()) {
            Document victim = documents.get(random.nextInt(documents.size()));
            write = world.foreign(
                    victim.id(),
                    random.nextInt(3) > 0
                            ? new DocumentAction.Delete()
                            : new DocumentAction.Replace(
                                    victim.revision().orElseThrow() + 1, Map.of("message", Value.of("rival"))));
        }
        foreign.add(write.hash());
        world.send(write);
    }

    /** An application that crashes before the acknowledgement submits the same key again. */
    private void submitNext() {
        planned.keySet().stream()
                .skip(acknowledged.size())
                .findFirst()
                .ifPresent(key -> onSomeProcess(outbox -> {
                    outbox.submit(key, planned.get(key));
                    acknowledged.add(key);
                }));
    }

    private void onSomeProcess(Consumer<Outbox> action) {
        revive();
        World.App process = world.processes.get(random.nextInt(world.processes.size()));
        process.busy = true;
        try {
            action.accept(process.outbox);
        } catch (Crash crash) {
            process.kill();
        }
        process.busy = false;
    }

    private void revive() {
        while (world.processes.size() < processes) {
            World.App process = world.start(builder -> (soleWriter ? builder.soleWriterOf(world.author.id()) : builder)
                    .author(world.author)
                    .lease(Duration.ofSeconds(3))
                    .listener(new OutboxListener() {
                        @Override
                        public void onSettled(WriteStatus status) {
                            announced.add(status);
                        }
                    }));
            process.hook = () -> interrupt(process);
        }
    }

    private void interrupt(World.App process) {
        double roll = stormy ? random.nextDouble() : 1;
        if (roll < crashRate) {
            process.crash();
        } else if (roll < crashRate + 0.004 && !hanging) {
            // It freezes in mid-step, long enough to be replaced, and then carries on as if nothing had happened.
            hanging = true;
            world.run(Duration.ofSeconds(6));
            hanging = false;
        }
    }

    private List<WriteStatus> calm() {
        stormy = false;
        world.devnet.clearFaults();
        world.devnet.jumpClock(clockOffset.negated());
        while (acknowledged.size() < planned.size()) {
            submitNext();
        }
        revive();
        Outbox outbox = world.processes.get(0).outbox;
        world.runUntil(
                () -> outbox.stats().inFlight() == 0 && (outbox.stats().queued() == 0 || onlyWaitBehindParked(outbox)));
        world.run(Duration.ofSeconds(15));
        return outbox.list().toList();
    }

    private static boolean onlyWaitBehindParked(Outbox outbox) {
        Set<String> held =
                outbox.list(WriteState.PARKED).map(Simulation::document).collect(Collectors.toSet());
        return outbox.list(WriteState.QUEUED).allMatch(status -> held.contains(document(status)));
    }

    private static String document(WriteStatus status) {
        return status.key().split("-", -1)[1];
    }

    private void check(List<WriteStatus> statuses) {
        assertThat(statuses)
                .as("every acknowledged write is kept")
                .extracting(WriteStatus::key)
                .containsAll(acknowledged);
        Set<Bytes> stored = statuses.stream()
                .flatMap(status -> status.transitions().stream())
                .map(SignedTransition::hash)
                .collect(Collectors.toSet());
        for (ChainRecord.Broadcast sent : world.devnet.chain().broadcasts()) {
            Bytes hash = SignedTransition.fromBytes(sent.bytes().toArray()).hash();
            assertThat(stored.contains(hash) || foreign.contains(hash))
                    .as("bytes are stored before they are sent")
                    .isTrue();
        }
        Map<String, WriteStatus> last = statuses.stream().collect(Collectors.toMap(WriteStatus::key, status -> status));
        for (WriteStatus status : statuses.stream()
                .filter(each -> planned.containsKey(each.key()))
                .toList()) {
            List<ChainRecord.Executed> runs = runsOf(status);
            long effects = runs.stream().filter(run -> run.error().isEmpty()).count();
            assertThat(effects).as("%s takes effect at most once", status).isLessThanOrEqualTo(1);
            assertThat(runs.size() - effects)
                    .as("%s is not charged in a loop", status)
                    .isLessThanOrEqualTo(4);
            checkOutcome(status, effects == 1);
        }
        for (WriteStatus status : announced) {
            if (status.outcome().map(Outcome::isFinal).orElse(true)) {
                assertThat(last.get(status.key()).state())
                        .as("%s was announced as final", status)
                        .isEqualTo(status.state());
            }
        }
    }

    private void checkOutcome(WriteStatus status, boolean tookEffect) {
        Outcome outcome = status.outcome().orElse(null);
        boolean delete = status.key().startsWith("delete");
        if (outcome instanceof Outcome.Committed committed) {
            boolean goalMet = delete
                    && world.devnet
                            .chain()
                            .document(world.notes, committed.documentId())
                            .isEmpty();
            assertThat(tookEffect || goalMet)
                    .as("%s, and did take effect", status)
                    .isTrue();
        } else if (outcome == null || outcome instanceof Outcome.Failed || !rivals) {
            assertThat(tookEffect).as("%s, and did not take effect", status).isFalse();
        }
        boolean excused = rivals
                || liars
                || doomed.contains(status.key())
                || (upgraded && !soleWriter)
                || abandoned.stream().anyMatch(key -> key.split("-", -1)[1].equals(document(status)));
        if (!excused) {
            assertThat(status.state())
                    .as("%s, though nothing stood in its way", status)
                    .isEqualTo(WriteState.COMMITTED);
        }
    }

    /** Found by content, so that a version that the outbox forgot would count too. */
    private List<ChainRecord.Executed> runsOf(WriteStatus status) {
        Value marker = Value.of(status.key());
        return world.devnet.chain().executed().stream()
                .filter(run -> {
                    DocumentAction action =
                            ((DocumentTransition) run.transition().transition()).action();
                    return action instanceof DocumentAction.Create create
                            ? marker.equals(create.data().get("message"))
                            : action instanceof DocumentAction.Replace replace
                                    ? marker.equals(replace.data().get("message"))
                                    : status.transitions().contains(run.transition());
                })
                .toList();
    }
}
