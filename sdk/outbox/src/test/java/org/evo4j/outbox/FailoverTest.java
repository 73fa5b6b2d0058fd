package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.client.Outcome;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sole writer's database goes back to an earlier copy. */
class FailoverTest extends OutboxScene {
    @BeforeEach
    void writeOnce() {
        restartAsSoleWriter();
        outbox.submit("early", world.create("early"));
        world.drain(outbox);
    }

    /** Returns what puts the tables back as they are now. */
    private Runnable copy() {
        List<String> tables = List.of("evo4j_outbox", "evo4j_lanes", "evo4j_writes", "evo4j_versions");
        tables.forEach(table -> execute("CREATE TABLE copy_" + table + " AS SELECT * FROM " + table));
        return () -> tables.forEach(
                table -> execute("DELETE FROM " + table + "; INSERT INTO " + table + " SELECT * FROM copy_" + table));
    }

    private void execute(String sql) {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file());
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void writesThatMayHaveRunAreParkedAndLaterOnesGoOn(boolean restarts) {
        outbox.submitAll(world.creates("k", 5));
        outbox.submit("edit", Write.replace(world.target("k0"), Map.of("message", "edited")));
        Runnable restore = copy();
        world.drain(outbox);

        restore.run();
        if (restarts) {
            restartAsSoleWriter();
        }
        world.drain(outbox);
        outbox.submit("later", world.create("later"));
        world.drain(outbox);

        assertThat(world.devnet.chain().executed()).hasSize(8);
        assertThat(outbox.list(WriteState.PARKED))
                .hasSize(6)
                .allMatch(status -> status.toString().contains("failover"));
        assertThat(outbox.retryAll(WriteFilter.of(WriteState.PARKED))).isEqualTo(new BulkResult(0, 6));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bytesThatAreStillInAMempoolAreNotRepeated(boolean restarts) {
        outbox.submitAll(world.creates("k", 5));
        Runnable restore = copy();
        world.devnet.pauseBlocks();
        world.run(Duration.ofSeconds(1));

        restore.run();
        if (restarts) {
            restartAsSoleWriter();
        }
        world.run(Duration.ofSeconds(2));
        world.devnet.resumeBlocks();
        world.run(Duration.ofSeconds(30));
        world.drain(outbox);

        assertThat(world.messages()).hasSize(6).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDirectWriteDoesNotHideTheLoss(boolean restartsAgain) {
        outbox.submitAll(world.creates("k", 5));
        Runnable restore = copy();
        world.drain(outbox);
        restore.run();
        restartAsSoleWriter();

        app.client.documentCreate(world.note("direct"), world.author).orElseThrow();
        outbox.dispatcher().upkeep().noteDirectNonces();
        if (restartsAgain) {
            restartAsSoleWriter();
        }
        world.drain(outbox);

        assertThat(world.messages()).hasSize(7).doesNotHaveDuplicates();
    }

    @Test
    void theClientsOwnWritesBeforeARestartAreNoLoss() {
        app.client.documentCreate(world.note("direct"), world.author).orElseThrow();
        world.run(Duration.ofSeconds(1));

        restartAsSoleWriter();
        outbox.submit("key", world.create("hello"));
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.COMMITTED);
    }

    @Test
    void anotherWritersNoncesFromBeforeTheDeclarationAreNoLoss() {
        restart();
        outbox.submit("shared", world.create("shared"));
        world.drain(outbox);
        world.send(world.foreignCreate("rival", world.nextNonce()));
        world.devnet.produceBlock();

        restartAsSoleWriter();
        outbox.submit("key", world.create("hello"));
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"released", "refused", "forgotten"})
    void noncesThatTheClientLeftUnspentDoNotHideALoss(String how) {
        for (int i = 0; i < 3; i++) {
            app.client.prepareDocumentCreate(world.note("never sent"), world.author);
        }
        SignedTransition last = app.client.prepareDocumentCreate(world.note("never runs"), world.author);
        world.run(Duration.ofSeconds(1));
        if (how.equals("released")) {
            assertThat(app.client.release(last)).isTrue();
        } else if (how.equals("refused")) {
            world.refuseAll();
            assertThat(app.client.broadcastAndWait(last)).isInstanceOf(Outcome.Rejected.class);
            world.devnet.clearFaults();
        } else {
            restartAsSoleWriter();
        }
        outbox.submit("queued", world.create("queued"));
        Runnable restore = copy();
        world.drain(outbox);

        restore.run();
        restartAsSoleWriter();
        world.drain(outbox);

        assertThat(state("queued")).isEqualTo(WriteState.PARKED);
        assertThat(world.messages()).containsOnlyOnce("queued");
    }

    @Test
    void aWholeWindowOfUnspentNoncesDoesNotStopTheLane() {
        IntStream.range(0, NonceState.WINDOW)
                .mapToObj(i -> app.client.prepareDocumentCreate(world.note("never sent"), world.author))
                .toList()
                .forEach(app.client::release);
        outbox.submitAll(world.creates("k", 30));

        assertThat(world.timed(() -> world.drain(outbox))).isLessThan(Duration.ofSeconds(10));
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(31);
    }
}
