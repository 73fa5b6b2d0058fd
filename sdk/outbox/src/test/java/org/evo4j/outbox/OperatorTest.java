package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.evo4j.client.Author;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.DocumentAction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Retrying, abandoning and deciding writes, one by one and in bulk. */
class OperatorTest extends OutboxScene {
    private void refuse(Map<String, Write> writes) {
        world.refuseAll();
        outbox.submitAll(writes);
        world.drain(outbox);
        world.devnet.clearFaults();
    }

    private Map<String, Write> createsAndDeletes(String prefix, int count) {
        Map<String, Write> writes = world.creates(prefix, count);
        List<Document> old = world.devnet.insert(Collections.nCopies(count / 10, world.note("old")));
        IntStream.range(0, count / 10).forEach(i -> writes.put(prefix + 10 * i, Write.delete(Target.of(old.get(i)))));
        return writes;
    }

    /** Parks a create that ran and whose document a rival has deleted. It needs a protocol without block proofs. */
    private void parkUndecidable(String key) {

        world.devnet.pauseBlocks();
        outbox.submit(key, world.create(key));
        world.run(Duration.ofSeconds(1));
        world.devnet.produceBlock();
        world.send(world.foreign(status(key).transitions().get(0).documentId(), new DocumentAction.Delete()));
        world.devnet.produceBlock();
        world.devnet.resumeBlocks();
        world.runUntil(() -> state(key) == WriteState.PARKED);
    }

    /** {@code -Dretry.size=10000} gives the figure in docs/test-suite.md. The time is simulated, so it counts blocks and waits. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void retriedWritesDrainAtNoLessThanHalfTheRateOfFreshOnes(boolean soleWriter) {
        int size = Integer.getInteger("retry.size", 460);
        if (soleWriter) {
            restartAsSoleWriter();
        }
        outbox.submitAll(createsAndDeletes("fresh", size));
        long started = System.nanoTime();
        Duration fresh = world.timed(() -> world.drain(outbox));
        long freshWork = System.nanoTime() - started;
        refuse(createsAndDeletes("retried", size));

        started = System.nanoTime();
        assertThat(outbox.retryAll(WriteFilter.of(WriteState.REJECTED))).isEqualTo(new BulkResult(size, 0));
        Duration retried = world.timed(() -> world.drain(outbox));

        System.out.printf(
                "%d retried writes take %.2f of the simulated time and %.2f of the real time of fresh ones%n",
                size, retried.toNanos() / (double) fresh.toNanos(), (System.nanoTime() - started) / (double) freshWork);
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(2 * size);
        assertThat(world.messages()).hasSize(2 * size * 9 / 10).doesNotHaveDuplicates();
        assertThat(retried).isLessThan(fresh.multipliedBy(2));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5})
    void retriedEditsOfOneDocumentKeepTheirOrder(int createsBetween) {
        Document edited = stored("v0");
        for (int v = 1; v <= 3; v++) {
            Map<String, Write> writes = world.creates("c" + v + "-", createsBetween * (3 - v));
            writes.put("v" + v, edit(edited, "v" + v));
            refuse(writes);
        }
        outbox.submit("v4", edit(edited, "v4"));

        outbox.retryAll(WriteFilter.of());
        world.drain(outbox);

        assertThat(outbox.resultsAfter(0).filter(status -> status.key().startsWith("v")))
                .allMatch(status -> status.state() == WriteState.COMMITTED)
                .extracting(WriteStatus::key)
                .containsExactly("v1", "v2", "v3", "v4");
        assertThat(world.devnet.chain().executed()).allMatch(ChainRecord.Executed::succeeded);
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 10000"})
    void writesThatAreRetriedOneByOneAllCommitThoughADeleteComesFirst(boolean soleWriter, int millisAfterTheDelete) {
        if (soleWriter) {
            restartAsSoleWriter();
        }
        Map<String, Write> writes = createsAndDeletes("k", 300);
        refuse(writes);
        world.devnet.pauseBlocks();

        outbox.retry("k0");
        world.run(Duration.ofMillis(500 + millisAfterTheDelete));
        writes.keySet().stream().skip(1).forEach(outbox::retry);
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(300);
    }

    @Test
    void aRetriedEditWaitsForAnEarlierOneUnderAnotherNonce() {
        Document edited = stored("v0");
        refuse(new TreeMap<>(Map.of("other", world.create("other"), "v1", edit(edited, "v1"))));
        refuse(Map.of("v2", edit(edited, "v2")));
        world.devnet.pauseBlocks();

        List.of("v1", "v2").forEach(outbox::retry);
        world.run(Duration.ofSeconds(8));
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(List.of(state("v1"), state("v2"))).containsOnly(WriteState.COMMITTED);
        assertThat(world.messages()).containsExactly("v2");
    }

    @Test
    void noNumberOfRetriesWearsAWriteOut() {
        Author plain =
                new Author(world.author.id(), digest -> world.author.signer().sign(digest));
        restart(builder -> builder.author(plain).maxFeeIncrease(2));
        world.devnet.insert(List.of(world.note("first")));
        world.refuseAll();
        outbox.submit("key", world.create("hello"));
        for (int retries = 0; retries < 15; retries++) {
            world.drain(outbox);
            outbox.retry("key");
        }
        world.devnet.clearFaults();

        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.COMMITTED);
        assertThat(status("key").transitions()).hasSize(16).doesNotHaveDuplicates();
    }

    @Test
    void aBulkRetryLeavesOutOtherIdentitiesAndWhatMayHaveRun() {
        start(Devnet.builder().protocol(14));
        restart(builder -> builder.author(world.author).author(world.author(1)));
        parkUndecidable("undecidable");
        refuse(Map.of(
                "mine",
                world.create("mine"),
                "theirs",
                Write.create(world.notes.newDocument(world.author(1).id(), Map.of("message", "theirs")))));
        WriteFilter mine =
                WriteFilter.of(WriteState.PARKED, WriteState.REJECTED).withIdentity(world.author.id());

        assertThat(outbox.retryAll(mine)).isEqualTo(new BulkResult(1, 1));
        world.drain(outbox);
        assertThat(world.messages()).containsExactly("mine");

        assertThat(outbox.retryAll(mine.includingUndecided())).isEqualTo(new BulkResult(1, 0));
        world.drain(outbox);
        assertThat(world.messages()).containsExactlyInAnyOrder("mine", "undecidable");
    }

    @Test
    void aBulkAbandonEndsEveryWriteWithoutAQuestionForEach() {
        refuse(world.creates("k", 920));

        assertThat(outbox.abandonAll(WriteFilter.of(WriteState.REJECTED))).isEqualTo(new BulkResult(920, 0));
        world.drain(outbox);

        assertThat(outbox.list()).allMatch(status -> status.state() == WriteState.ABANDONED);
        assertThat(world.messages()).isEmpty();
        assertThat(world.devnet.chain().requests(Rpc.WAIT)).isLessThan(3 * 920);
    }

    @Test
    void aBulkAbandonOfWritesToOneDocumentLetsNoneOfThemRun() {
        Document edited = stored("v0");
        IntStream.range(1, 300).forEach(v -> outbox.submit("v" + v, edit(edited, "v" + v)));

        assertThat(outbox.abandonAll(WriteFilter.of(WriteState.QUEUED))).isEqualTo(new BulkResult(299, 0));
        world.run(Duration.ofSeconds(5));

        assertThat(world.devnet.chain().broadcasts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"contract", "no key", "no credits", "refused"})
    void anAbandonEndsEvenIfNothingCanCloseItsNonce(String obstacle) {
        refuse(Map.of(
                "key",
                obstacle.equals("contract")
                        ? Write.contractCreate(DataContract.fromJson(World.SCHEMAS), world.author.id())
                        : world.create("hello")));
        switch (obstacle) {
            case "no key" -> restart(builder -> builder);
            case "no credits" -> world.devnet.setBalance(world.author.id(), 1);
            case "refused" -> world.refuseAll();
            default -> restart();
        }

        outbox.abandon("key");
        assertThat(world.timed(() -> world.runUntil(() -> !state("key").isPending())))
                .isLessThan(Duration.ofSeconds(90));
        assertThat(status("key").toString()).contains("PARKED", "could still run");
        assertThat(outbox.abandon("key").status().state()).isEqualTo(WriteState.ABANDONED);

        outbox.abandonAll(WriteFilter.of());
        world.devnet.clearFaults();
        world.devnet.setBalance(world.author.id(), Devnet.STARTING_BALANCE);
        world.send(status("key").transitions().get(0));
        world.run(Duration.ofSeconds(30));
        assertThat(state("key")).as("it is still watched").isEqualTo(WriteState.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aParkedWriteShowsWhatNodesSayAndTakesAPersonsWord(boolean ran) {
        start(Devnet.builder().protocol(14));
        parkUndecidable("key");
        outbox.submit("later", Write.delete(world.target("key")));
        assertThat(status("key").nodeReports()).get().asString().contains("says that it ran");

        outbox.recordResult("key", ran);
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(ran ? WriteState.COMMITTED : WriteState.FAILED);
        assertThat(status("key").problem()).get().asString().contains("a person recorded");
        assertThat(state("later")).isEqualTo(WriteState.FAILED);
        assertThatThrownBy(() -> outbox.recordResult("key", !ran)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aStatusNamesItsWrite() {
        outbox.submit("note", world.create("hello"));
        outbox.submit("signed", Write.signed(world.foreignCreate("signed", 9)));
        outbox.submit("contract", Write.contractCreate(DataContract.fromJson(World.SCHEMAS), world.author.id()));
        assertThat(status("contract").contractId()).isEmpty();
        world.drain(outbox);

        assertThat(outbox.list()).extracting(WriteStatus::identityId).containsOnly(world.author.id());
        assertThat(outbox.list()
                        .map(status ->
                                status.operation() + " " + status.documentType().orElse("-")))
                .containsExactly("documentCreate note", "documentCreate note", "contractCreate -");
        assertThat(status("note").contractId()).contains(world.devnet.contract().id());
        assertThat(status("contract").contractId().flatMap(world.devnet.chain()::contract))
                .isPresent();
    }
}
