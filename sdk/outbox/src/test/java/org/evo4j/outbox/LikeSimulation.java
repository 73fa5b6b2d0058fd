package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.evo4j.Bytes;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.support.Contracts;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.write.DocumentRequest;

/** One seeded schedule of likes and unlikes through an outbox, with faults, crashes, and another device of the same identity. */
final class LikeSimulation {
    private static final int POSTS = 6;
    private static final int WRITES = 36;

    private final Random random;
    private final World world;
    private final DocumentType likes;
    private final List<Document> posts;
    private final boolean rivals;
    private final boolean soleWriter;
    private final int liars;
    private final double crashRate;
    private final Map<String, Integer> postOf = new LinkedHashMap<>();
    private boolean stormy = true;

    private LikeSimulation(long seed, Path file) {
        random = new Random(new SplittableRandom(seed).nextLong());
        world = World.random(random, file, seed);
        world.devnet.upgradeTo(
                Math.max(14, world.devnet.chain().block().protocol().number()));
        DataContract contract = world.devnet.publish(DataContract.fromJson(Contracts.LIKES));
        likes = contract.documentType("like");
        posts = world.devnet.insert(
                Collections.nCopies(POSTS, contract.documentType("post").newDocument(world.author.id(), Map.of())));
        rivals = random.nextInt(3) == 0;
        soleWriter = !rivals && random.nextBoolean();
        liars = random.nextInt(3) == 0 && world.devnet.nodes().size() > 2 ? 1 : 0;
        crashRate = random.nextInt(4) * 0.01;
    }

    /** Returns the hashes of what ran, in order. */
    static List<Bytes> run(long seed, Path file, Map<String, Integer> tally) {
        LikeSimulation simulation = new LikeSimulation(seed, file);
        try (World world = simulation.world) {
            simulation.submit();
            simulation.storm();
            simulation.audit(simulation.calm(), tally);
            return world.devnet.chain().executed().stream()
                    .map(ChainRecord.Executed::hash)
                    .toList();
        }
    }

    private Document like(int post) {
        return likes.newDocument(
                world.author.id(), Map.of("postId", posts.get(post).id(), "mood", "glad"));
    }

    private void submit() {
        Map<String, Write> writes = new LinkedHashMap<>();
        for (int i = 0; i < WRITES; i++) {
            int post = random.nextInt(POSTS);
            boolean liked = Collections.frequency(postOf.values(), post) % 2 == 1;
            writes.put("w" + i, liked ? Write.delete(Target.of(like(post))) : Write.create(like(post)));
            postOf.put("w" + i, post);
        }
        world.start().outbox.submitAll(writes);
        world.processes.get(0).kill();
    }

    private void storm() {
        for (int round = 0; round < 60; round++) {
            revive();
            if (round % 15 == 0) {
                RandomFaults.shuffle(world.devnet, random, liars);
            }
            if (rivals && random.nextInt(6) == 0) {
                rivalWrites();
            }
            if (random.nextInt(200) == 0) {
                world.devnet.upgradeTo(15);
            }
            world.tick();
        }
    }

    /** It takes one of the next nonces for a like or an unlike of the same posts. */
    private void rivalWrites() {
        Document like = like(random.nextInt(POSTS));
        WriteOptions offline = WriteOptions.defaults()
                .withNonce(world.devnet
                                .chain()
                                .nonce(world.author.id(), likes.contract().id())
                                .tip()
                        + 1
                        + random.nextInt(3))
                .withKey(world.devnet.identity(0).publicKey())
                .withProtocol(world.devnet.chain().block().protocol());
        try (PlatformClient device = world.client().build()) {
            world.send(device.prepare(
                    random.nextBoolean() ? new DocumentRequest.Create(like) : new DocumentRequest.Delete(like),
                    world.author,
                    offline));
        }
    }

    private Outbox revive() {
        if (world.processes.isEmpty()) {
            World.App process = world.start(builder -> (soleWriter ? builder.soleWriterOf(world.author.id()) : builder)
                    .author(world.author)
                    .stuckAfter(Duration.ofMinutes(20))
                    .lease(Duration.ofSeconds(3)));
            process.hook = () -> {
                if (stormy && random.nextDouble() < crashRate) {
                    process.crash();
                }
            };
        }
        return world.processes.get(0).outbox;
    }

    /** Only writes behind a parked one may be left. */
    private List<WriteStatus> calm() {
        stormy = false;
        world.devnet.clearFaults();
        Outbox outbox = revive();
        world.runUntil(() -> {
            Set<Integer> held = outbox.list(WriteState.PARKED)
                    .map(status -> postOf.get(status.key()))
                    .collect(Collectors.toSet());
            return outbox.list(WriteState.QUEUED, WriteState.IN_FLIGHT)
                    .allMatch(status -> held.contains(postOf.get(status.key())));
        });
        world.run(Duration.ofSeconds(15));
        return outbox.list().filter(status -> postOf.containsKey(status.key())).toList();
    }

    private void audit(List<WriteStatus> statuses, Map<String, Integer> tally) {
        List<Bytes> ran = world.devnet.chain().executed().stream()
                .filter(ChainRecord.Executed::succeeded)
                .map(ChainRecord.Executed::hash)
                .toList();
        Map<Integer, Integer> lastRun = new HashMap<>();
        for (WriteStatus status : statuses) {
            List<Integer> runs = status.transitions().stream()
                    .map(version -> ran.indexOf(version.hash()))
                    .filter(at -> at >= 0)
                    .distinct()
                    .toList();
            String what = status + " {" + (rivals ? "rivals, " : "") + (soleWriter ? "sole writer, " : "") + liars
                    + " lying}";
            tally.merge((rivals ? "with rivals, " : "") + status.state(), 1, Integer::sum);

            assertThat(runs).as(what).hasSizeLessThan(2);
            if (status.state() == WriteState.FAILED) {
                assertThat(runs).as(what).isEmpty();
            }
            // Without a block proof, another device's identical write can pass for this one.
            if (status.state() == WriteState.COMMITTED
                    && (!rivals || status.outcome().orElseThrow().inclusion().isPresent())) {
                assertThat(runs).as(what).hasSize(1);
            }
            if (!rivals && liars == 0) {
                assertThat(status.state()).as(what).isEqualTo(WriteState.COMMITTED);
            }
            for (int at : runs) {
                assertThat(lastRun.getOrDefault(postOf.get(status.key()), -1))
                        .as("order of " + what)
                        .isLessThan(at);
                lastRun.put(postOf.get(status.key()), at);
            }
        }
    }
}
