package org.evo4j.outbox;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One outbox on SQLite and simulated time, which a test can restart, and what its listener has heard of pauses. */
abstract class OutboxScene {
    @TempDir(factory = Scratch.class)
    Path folder;

    World world;
    World.App app;
    Outbox outbox;
    final List<String> heard = new ArrayList<>();
    private int worlds;

    @BeforeEach
    void startDefault() {
        start(Devnet.builder());
    }

    @AfterEach
    void stop() {
        if (world != null) {
            world.close();
        }
    }

    Path file() {
        return folder.resolve(worlds + ".db");
    }

    void start(DevnetBuilder network) {
        stop();
        worlds++;
        world = new World(network, () -> new SqliteDatabase(file()), 1);
        restart();
    }

    void restart() {
        restart(builder -> builder.author(world.author));
    }

    void restartAsSoleWriter() {
        restart(builder -> builder.author(world.author).soleWriterOf(world.author.id()));
    }

    void restart(UnaryOperator<OutboxBuilder> settings) {
        List.copyOf(world.processes).forEach(World.App::kill);
        app = world.start(builder -> settings.apply(builder).listener(new OutboxListener() {
            @Override
            public void onPaused(LanePause pause) {
                heard.add(pause.reason().label());
            }

            @Override
            public void onResumed(LanePause pause) {
                heard.add("resumed");
            }
        }));
        outbox = app.outbox;
    }

    /** Delivers all that is queued through faults and seven crashes. Empty blocks count too. */
    double writesPerBlockThroughTrouble(Runnable restart) {
        Map.of(
                        Fault.LOSE_REPLY,
                        0.1,
                        Fault.DROP,
                        0.02,
                        Fault.WAIT_TIMEOUT,
                        0.2,
                        Fault.THROTTLE,
                        0.01,
                        Fault.LAG,
                        0.1,
                        Fault.BAD_PROOF,
                        0.05)
                .forEach(world.devnet::fault);
        long writes = outbox.stats().queued();
        long first = world.devnet.chain().block().height();
        for (int crash = 1; crash <= 7; crash++) {
            long moment = writes * crash / 9;
            world.runUntil(() -> world.devnet.chain().executedCount() >= moment);
            restart.run();
        }
        world.drain(outbox);
        return (double) writes / (world.devnet.chain().block().height() - first);
    }

    void untilSent() {
        world.runUntil(() -> !world.devnet.chain().broadcasts().isEmpty());
    }

    WriteStatus status(String key) {
        return outbox.status(key).orElseThrow();
    }

    WriteState state(String key) {
        return status(key).state();
    }

    Document stored(String message) {
        return world.devnet.insert(List.of(world.note(message))).get(0);
    }

    static Write edit(Document document, String message) {
        return Write.replace(Target.of(document), Map.of("message", message));
    }
}
