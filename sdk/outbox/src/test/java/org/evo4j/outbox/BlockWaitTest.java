package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What an outbox asks of nodes while its writes await a block, and how soon it learns of that block. */
class BlockWaitTest extends OutboxScene {
    private static final Duration BLOCK = Duration.ofSeconds(3);

    /** The harness looks at the outbox this often. */
    private static final Duration TICK = Duration.ofMillis(110);

    @BeforeEach
    void startSlow() {
        start(Devnet.builder().blockTime(BLOCK));
        deliver("first", world.create("first"));
    }

    private Duration deliver(String key, Write write) {
        Duration took = world.timed(() -> {
            outbox.submit(key, write);
            world.runUntil(() -> !state(key).isPending());
        });
        assertThat(state(key)).isEqualTo(WriteState.COMMITTED);
        return took;
    }

    private long requestsOf(Runnable work) {
        long before = world.devnet.chain().requests();
        work.run();
        return world.devnet.chain().requests() - before;
    }

    private long calls(Rpc rpc) {
        return world.devnet.chain().requests(rpc);
    }

    @Test
    void oneWriteAtATimeCostsAtMostThreeRequestsAndOneBlock() {
        long requests = requestsOf(() -> IntStream.range(0, 40)
                .forEach(
                        i -> assertThat(deliver("k" + i, world.create("m" + i))).isLessThan(BLOCK.plus(TICK))));

        assertThat(requests).isLessThanOrEqualTo(3 * 40);
        assertThat(calls(Rpc.DOCUMENTS)).isZero();
        assertThat(status("k7")
                        .outcome()
                        .orElseThrow()
                        .orElseThrow()
                        .receipt()
                        .orElseThrow()
                        .verify()
                        .verified())
                .isTrue();
    }

    @Test
    void aWriteAfterAPauseReadsTheNonceAndSoPassesAnotherWritersOne() {
        world.send(world.foreignCreate("rival", world.nextNonce()));
        world.run(BLOCK.plus(TICK));

        deliver("second", world.create("second"));

        assertThat(status("second").transitions()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"13, 1", "14, 1", "15, 2"})
    void aCreateThatFollowsAtOnceRunsThoughAnotherWriterHasSpentTheNextNonces(int protocol, int versions) {
        start(Devnet.builder().blockTime(BLOCK).protocol(protocol));
        deliver("first", world.create("first"));
        world.run(BLOCK);
        outbox.submit("second", world.create("second"));
        world.runUntil(() -> status("second").transitions().size() == 1);
        world.send(world.foreignCreate("rival", world.nextNonce() + 1));
        world.send(world.foreignCreate("rival", world.nextNonce() + 2));
        world.runUntil(() -> !state("second").isPending());
        outbox.submit("third", world.create("third"));
        world.drain(outbox);

        assertThat(status("third").transitions())
                .as("it goes without a read only where a block can show that its nonce is lost")
                .hasSize(versions);
        assertThat(state("third")).isEqualTo(WriteState.COMMITTED);
        assertThat(world.messages()).containsExactlyInAnyOrder("first", "second", "rival", "rival", "third");
    }

    @Test
    void anEditReadsTheNonceBeforeItIsSignedAndAfterItsBlock() {
        world.run(BLOCK);
        deliver("second", world.create("second"));
        long reads = calls(Rpc.CONTRACT_NONCE);
        outbox.submit("edit", Write.replace(world.target("second"), Map.of("message", "edited")));
        world.runUntil(() -> !status("edit").transitions().isEmpty());

        assertThat(calls(Rpc.CONTRACT_NONCE)).isEqualTo(reads + 1);

        world.drain(outbox);
        assertThat(state("edit")).isEqualTo(WriteState.COMMITTED);
        assertThat(calls(Rpc.CONTRACT_NONCE))
                .as("a rival's equal edit would give the same proof")
                .isGreaterThan(reads + 1);
    }

    @Test
    void aCreateThatFollowsAnUpgradeInTheProvedBlockIsSignedByTheNewRules() {
        start(Devnet.builder().blockTime(BLOCK).protocol(13));
        restartAsSoleWriter();
        deliver("first", world.create("first"));
        world.run(BLOCK);
        outbox.submit("second", world.create("second"));
        world.runUntil(() -> status("second").transitions().size() == 1);
        app.hearsWaits = false;
        world.runUntil(() -> world.devnet.chain().executedCount() == 2);
        world.sleep(Duration.ofMillis(200));
        world.devnet.upgradeTo(14);
        app.hearsWaits = true;
        world.runUntil(() -> !state("second").isPending());

        deliver("third", world.create("third"));

        assertThat(status("third").transitions()).hasSize(1);
    }

    @Test
    void aWriteThatIsSubmittedDuringTheWaitJoinsTheSameBlock() {
        outbox.submit("early", world.create("early"));
        world.run(Duration.ofSeconds(1));
        outbox.submit("late", world.create("late"));
        world.drain(outbox);

        assertThat(world.devnet.chain().executed().stream()
                        .skip(1)
                        .map(ChainRecord.Executed::height)
                        .distinct())
                .hasSize(1);
    }

    @Test
    void soDoesOneThatAnotherProcessSubmits() {
        outbox.submit("early", world.create("early"));
        world.run(Duration.ofSeconds(1));
        World.App other = world.start(builder -> builder);
        other.outbox.submit("late", world.create("late"));
        other.kill();
        world.drain(outbox);

        assertThat(world.devnet.chain().executed().stream()
                        .skip(1)
                        .map(ChainRecord.Executed::height)
                        .distinct())
                .hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"WAIT_TIMEOUT", "FALSE_ERROR", "NO_PROOF", "BAD_PROOF"})
    void aNodeThatEndsTheWaitFalselyDecidesNothingAndCausesNoFlood(Fault fault) {
        world.devnet.nodes().forEach(node -> node.script(Rpc.WAIT, 1_000, Reply.fault(fault)));

        long requests = requestsOf(() -> deliver("second", world.create("second")));

        assertThat(requests).isLessThan(20);
        assertThat(world.messages()).containsExactlyInAnyOrder("first", "second");
    }

    @Test
    void theLanePollsOnceTheBlockIsOverdue() {
        start(Devnet.builder().blockTime(Duration.ofMillis(500)));
        outbox.submitAll(world.creates("warm", 50));
        world.drain(outbox);
        app.hearsWaits = false;

        assertThat(deliver("unheard", world.create("unheard"))).isLessThan(Duration.ofSeconds(1));
    }

    @Test
    void lanesWhoseWritesWereDroppedDoNotHoldUpAnother() {
        start(Devnet.builder().blockTime(Duration.ofMillis(500)).identities(4));
        restart(builder -> {
            IntStream.range(0, 4).forEach(i -> builder.author(world.author(i)));
            return builder;
        });
        app.hearsWaits = false;
        world.devnet.fault(Fault.DROP, 1);
        for (int i = 1; i < 4; i++) {
            outbox.submit(
                    "dropped" + i,
                    Write.create(world.notes.newDocument(world.author(i).id(), Map.of("message", "m"))));
        }
        world.run(Duration.ofMillis(200));
        world.devnet.clearFaults();

        assertThat(deliver("healthy", world.create("healthy"))).isLessThan(Duration.ofSeconds(1));
    }

    @Test
    void anAbandonEndsTheWait() {
        world.devnet.fault(Fault.DROP, 1);
        outbox.submit("dropped", world.create("dropped"));
        world.run(Duration.ofMillis(200));
        long reads = calls(Rpc.CONTRACT_NONCE);

        outbox.abandon("dropped");
        world.tick();

        assertThat(calls(Rpc.CONTRACT_NONCE)).isGreaterThan(reads);
    }

    @Test
    void manyLanesShareAFewWaitsAndReadOnceABlock() {
        int lanes = 30;
        start(Devnet.builder().blockTime(BLOCK).identities(lanes));
        restart(builder -> {
            IntStream.range(0, lanes).forEach(i -> builder.author(world.author(i)));
            return builder;
        });
        for (int i = 0; i < lanes; i++) {
            outbox.submit(
                    "k" + i,
                    Write.create(world.notes.newDocument(world.author(i).id(), Map.of("message", "m"))));
        }

        assertThat(world.timed(() -> world.drain(outbox))).isLessThan(BLOCK.plusMillis(500));
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(lanes);
        assertThat(calls(Rpc.WAIT)).isEqualTo(world.devnet.nodes().size());
        assertThat(calls(Rpc.CONTRACT_NONCE))
                .as("two for each lane, and a look four times a second")
                .isLessThanOrEqualTo(2 * lanes + 3 + 12);
    }
}
