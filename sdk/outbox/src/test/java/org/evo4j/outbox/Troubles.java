package org.evo4j.outbox;

import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import org.evo4j.client.Author;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.TestKey;

/** At most one passing trouble of a simulation, beside the network's faults: a key rotation, a signer outage or a halt. */
final class Troubles {
    private enum Kind {
        NONE,
        KEY_ROTATION,
        SIGNER_OUTAGE,
        HALT
    }

    private final World world;
    private final Random random;
    private final Kind kind;
    private final int begins;
    private final int ends;
    private Signer signer;
    private boolean underWay;

    Troubles(World world, Random random) {
        this.world = world;
        this.random = random;
        this.kind = random.nextBoolean() ? Kind.NONE : Kind.values()[1 + random.nextInt(3)];
        this.begins = random.nextInt(30);
        this.ends = begins + 1 + random.nextInt(40);
        this.signer = world.author.signer();
    }

    boolean any() {
        return kind != Kind.NONE;
    }

    boolean changedKey() {
        return kind == Kind.KEY_ROTATION;
    }

    /** The first identity, which signs through a key service if that is to have trouble. */
    Author author() {
        return kind == Kind.NONE || kind == Kind.HALT
                ? world.author
                : new Author(world.author.id(), digest -> signer.sign(digest));
    }

    Author current(Author author) {
        return author.id().equals(world.author.id()) ? author() : author;
    }

    void onRound(int round) {
        if (round == begins) {
            begin();
        } else if (round == ends) {
            world.run(Duration.ofSeconds(underWay ? random.nextInt(60) : 0));
            end();
        }
    }

    private void begin() {
        underWay = any();
        switch (kind) {
            case KEY_ROTATION ->
                world.devnet.putKey(
                        world.author.id(), world.devnet.identity(0).publicKey().disabled(1));
            case SIGNER_OUTAGE ->
                signer = digest -> {
                    throw new IOException("the key service is down");
                };
            case HALT -> world.devnet.pauseBlocks();
            case NONE -> {}
        }
    }

    void end() {
        if (!underWay) {
            return;
        }
        underWay = false;
        switch (kind) {
            case KEY_ROTATION -> {
                world.devnet.putKey(
                        world.author.id(), TestKey.of(7).as(2, Purpose.AUTHENTICATION, SecurityLevel.CRITICAL));
                signer = TestKey.of(7).signer();
            }
            case SIGNER_OUTAGE -> signer = world.author.signer();
            case HALT -> {
                world.devnet.nodes().stream()
                        .filter(any -> random.nextBoolean())
                        .forEach(DevnetNode::restart);
                world.devnet.resumeBlocks();
            }
            case NONE -> {}
        }
    }

    @Override
    public String toString() {
        return any() ? ", " + kind : "";
    }
}
