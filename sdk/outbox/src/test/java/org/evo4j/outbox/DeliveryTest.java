package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.ValidationException;
import org.evo4j.client.CancelledException;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the engine answers each thing that can happen to a write. */
class DeliveryTest {
    @TempDir
    Path folder;

    private World world;
    private Outbox outbox;
    private final List<WriteStatus> parked = new ArrayList<>();

    private void start(DevnetBuilder network) {
        start(network, builder -> builder.author(world.author));
    }

    private void start(DevnetBuilder network, UnaryOperator<OutboxBuilder> settings) {
        world = new World(network, () -> new SqliteDatabase(folder.resolve("outbox.db")), 1);
        outbox = world.start(builder -> settings.apply(builder).listener(new OutboxListener() {
                    @Override
                    public void onParked(WriteStatus status) {
                        parked.add(status);
                    }
                }))
                .outbox;
    }

    @AfterEach
    void stop() {
        world.close();
    }

    private void submitCreates(int count) {
        outbox.submitAll(IntStream.range(0, count)
                .boxed()
                .collect(Collectors.toMap(
                        i -> "key-" + i, i -> world.create("note " + i), (a, b) -> a, LinkedHashMap::new)));
    }

    private Write inSlot(String message) {
        return Write.create(world.notes.newDocument(world.author.id(), Map.of("message", message, "slot", "taken")));
    }

    /** Returns once the write is signed and a node has swallowed it. */
    private WriteHandle submitAndLose(String key) {
        world.devnet.fault(Fault.DROP, 1);
        WriteHandle handle = outbox.submit(key, world.create(key));
        world.runUntil(() -> handle.status().state() == WriteState.IN_FLIGHT);
        world.devnet.clearFaults();
        return handle;
    }

    private void runNow(SignedTransition signed) {
        world.send(signed);
        world.devnet.produceBlock();
    }

    @Test
    void aLongQueueFillsEachBlockWithFewRequests() {
        start(Devnet.builder().blockTime(Duration.ofMillis(500)));
        submitCreates(460);
        world.drain(outbox);

        assertThat(world.messages()).hasSize(460).doesNotHaveDuplicates();
        assertThat(world.devnet.chain().executed().stream()
                        .collect(Collectors.groupingBy(ChainRecord.Executed::height, Collectors.counting()))
                        .values())
                .containsOnly(23L);
        assertThat(world.devnet.chain().requests()).isLessThan(460 * 116 / 100);
        assertThat(world.devnet.chain().requests(Rpc.WAIT))
                .as("one to hear of each block")
                .isEqualTo(20);
    }

    @Test
    void aThrottledNodeIsLeftAloneUntilItsLimitResets() {
        start(Devnet.builder().nodes(1).rateLimit(60));
        submitCreates(150);
        world.drain(outbox);
        assertThat(world.messages()).hasSize(150);
        assertThat(world.devnet.chain().requests()).isLessThan(260);
    }

    @Test
    void aDuplicateInAUniqueIndexIsReportedAndNeverRetried() {
        start(Devnet.builder());
        outbox.submit("first", inSlot("first"));
        world.drain(outbox);
        world.devnet.nodes().forEach(node -> node.script(Rpc.WAIT, 2, Reply.fault(Fault.WAIT_TIMEOUT)));
        List<WriteHandle> duplicates =
                List.of(outbox.submit("second", inSlot("second")), outbox.submit("third", inSlot("third")));
        WriteHandle follower = outbox.submit("follower", Write.delete(world.target("second")));
        WriteHandle bystander = outbox.submit("bystander", world.create("bystander"));
        world.drain(outbox);

        assertThat(duplicates)
                .allSatisfy(handle -> assertThat(handle.outcome().reportedError())
                        .containsInstanceOf(ConsensusError.DuplicateUniqueIndex.class));
        assertThatThrownBy(follower::outcome)
                .isInstanceOf(NeverSentException.class)
                .hasMessageContaining("'second'");
        assertThat(bystander.outcome()).isInstanceOf(Outcome.Committed.class);
        assertThat(world.devnet.chain().executed()).hasSize(4);
    }

    @Test
    void aPaidFailureThatNoNodeExplainsIsParkedRatherThanPaidAgain() {
        start(Devnet.builder().protocol(14));
        outbox.submit("first", inSlot("first"));
        world.drain(outbox);
        world.devnet.fault(Fault.WAIT_TIMEOUT, 1);
        outbox.submit("second", inSlot("second"));
        world.drain(outbox);
        assertThat(parked).singleElement().asString().contains("second", "charged");
        assertThat(world.devnet.chain().executed()).hasSize(2);
    }

    @Test
    void aFailedReplaceIsChargedOnceAtProtocol11() {
        start(Devnet.builder().protocol(11));
        outbox.submit("first", inSlot("first"));
        outbox.submit("second", world.create("second"));
        WriteHandle collides = outbox.submit(
                "collides", Write.replace(world.target("second"), Map.of("message", "x", "slot", "taken")));
        world.run(Duration.ofMinutes(2));
        assertThat(collides.outcome().reportedError()).containsInstanceOf(ConsensusError.DuplicateUniqueIndex.class);
        assertThat(world.devnet.chain().executed()).hasSize(3);
    }

    @Test
    void aNonceLostToARivalIsReplaced() {
        start(Devnet.builder());
        WriteHandle handle = submitAndLose("mine");
        runNow(world.foreignCreate("rival", 1));
        world.drain(outbox);
        assertThat(handle.status().transitions())
                .extracting(SignedTransition::nonce)
                .containsExactly(1L, 2L);
        assertThat(world.messages()).containsExactlyInAnyOrder("mine", "rival");
        assertThat(world.devnet
                        .chain()
                        .document(world.notes, handle.status().documentId().orElseThrow()))
                .isPresent();
    }

    @Test
    void aWriteThatKeepsLosingItsNonceIsParkedAndCanBeRetried() {
        start(Devnet.builder());
        WriteHandle handle = submitAndLose("mine");
        for (int nonce = 1; nonce <= 4; nonce++) {
            int versions = nonce;
            world.devnet.fault(Fault.DROP, 1);
            world.runUntil(() -> handle.status().transitions().size() == versions);
            world.devnet.clearFaults();
            runNow(world.foreignCreate("rival", nonce));
        }
        world.drain(outbox);
        assertThat(parked)
                .singleElement()
                .satisfies(status -> assertThat(status.outcome()).containsInstanceOf(Outcome.Failed.class));

        outbox.retry("mine");
        world.drain(outbox);
        assertThat(handle.outcome()).isInstanceOf(Outcome.Committed.class);
        assertThat(world.messages()).containsOnlyOnce("mine");
    }

    @Test
    void aDocumentDeletedBeforeItWasSeenIsNotCreatedAgain() {
        start(Devnet.builder().protocol(14));
        WriteHandle handle = submitAndLose("mine");
        WriteHandle later = outbox.submit("later", Write.delete(world.target("mine")));
        SignedTransition create = handle.status().transitions().get(0);
        runNow(create);
        runNow(world.foreign(create.documentId(), new DocumentAction.Delete()));
        world.run(Duration.ofSeconds(30));

        assertThat(handle.outcome()).isInstanceOf(Outcome.Undecidable.class);
        assertThat(later.status().state()).isEqualTo(WriteState.QUEUED);
        assertThat(outbox.stats())
                .extracting(OutboxStats::parked, OutboxStats::queued)
                .containsExactly(1L, 1L);

        assertThat(outbox.abandon("mine").status().state()).isEqualTo(WriteState.ABANDONED);
        world.drain(outbox);
        assertThat(later.status().state()).isEqualTo(WriteState.FAILED);
        assertThat(world.devnet.chain().executed()).hasSize(2);
    }

    @Test
    void bytesStuckInEveryCacheAreSignedAgainUnderTheSameNonce() {
        start(Devnet.builder());
        world.devnet.nodes().forEach(node -> node.script(Rpc.BROADCAST, Reply.fault(Fault.DROP_AND_CACHE)));
        WriteHandle handle = outbox.submit("key", world.create("hello"));
        world.drain(outbox);
        assertThat(handle.status().transitions())
                .hasSize(2)
                .extracting(SignedTransition::nonce)
                .containsOnly(1L);
        assertThat(world.devnet.chain().executed())
                .singleElement()
                .extracting(ChainRecord.Executed::hash)
                .isEqualTo(handle.outcome().transition().hash());
    }

    @Test
    void aWriteThatNodesSwallowIsParkedWithinTheFeeLimit() {
        start(
                Devnet.builder().fault(Fault.DROP, 1),
                builder -> builder.author(world.author).maxFeeIncrease(2).stuckAfter(Duration.ofMinutes(3)));
        WriteHandle handle = outbox.submit("key", world.create("hello"));
        world.drain(outbox);
        assertThat(parked)
                .singleElement()
                .satisfies(status -> assertThat(status.outcome()).containsInstanceOf(Outcome.Pending.class));
        assertThat(handle.status().transitions())
                .extracting(signed -> signed.transition().userFeeIncrease())
                .containsExactly(0, 1, 2);

        world.devnet.clearFaults();
        outbox.retry("key");
        world.drain(outbox);
        assertThat(handle.outcome().orElseThrow().transition().nonce()).isEqualTo(1);
    }

    @Test
    void refusedWritesBlockNoOtherAndCloseWhenTheirNonceIsSpent() {
        start(Devnet.builder());
        world.refuseAll();
        submitCreates(40);
        world.drain(outbox);
        assertThat(outbox.list())
                .hasSize(40)
                .allSatisfy(status -> assertThat(status.outcome())
                        .get()
                        .isInstanceOfSatisfying(Outcome.Rejected.class, rejected -> {
                            assertThat(rejected.error().code()).isEqualTo(World.OWN_FAULT);
                            assertThat(rejected.nonceSpent()).isFalse();
                        }));

        world.devnet.clearFaults();
        outbox.submit("valid", world.create("valid"));
        outbox.retry("key-5");
        world.drain(outbox);
        assertThat(world.messages()).containsExactlyInAnyOrder("valid", "note 5");
        assertThat(outbox.status("key-0").orElseThrow().outcome().orElseThrow().isFinal())
                .isTrue();
    }

    @Test
    void aRejectedWriteThatRunsAfterAllTurnsCommitted() {
        start(Devnet.builder().fault(Fault.REFUSE_AND_RELAY, 1));
        world.devnet.pauseBlocks();
        WriteHandle handle = outbox.submit("key", world.create("hello"));
        world.drain(outbox);
        assertThat(handle.outcome()).isInstanceOf(Outcome.Rejected.class).matches(outcome -> !outcome.isFinal());

        world.devnet.resumeBlocks();
        world.run(Duration.ofSeconds(15));
        assertThat(handle.outcome()).isInstanceOf(Outcome.Committed.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUpgradeWithWritesInFlightLosesAndDoublesNone(boolean inMempools) {
        start(Devnet.builder().protocol(13).fault(Fault.DROP, inMempools ? 0 : 1));
        world.devnet.pauseBlocks();
        submitCreates(30);
        world.run(Duration.ofSeconds(1));
        world.devnet.clearFaults();
        world.devnet.upgradeTo(14);
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(world.messages()).hasSize(30).doesNotHaveDuplicates();
        WriteStatus first = outbox.status("key-0").orElseThrow();
        assertThat(first.transitions())
                .hasSize(2)
                .extracting(SignedTransition::documentId)
                .doesNotHaveDuplicates()
                .endsWith(first.documentId().orElseThrow());
        assertThat(world.devnet.chain().broadcasts().get(0).bytes().toArray())
                .isEqualTo(first.transitions().get(0).toBytes());
    }

    @Test
    void abandoningClosesTheNonceSoThatTheBytesAreDead() {
        start(Devnet.builder());
        assertThat(outbox.abandon(outbox.submit("unsigned", world.create("unsigned"))
                                .key())
                        .status()
                        .state())
                .isEqualTo(WriteState.ABANDONED);
        WriteHandle handle = submitAndLose("signed");
        assertThat(outbox.abandon("signed").status().state()).isEqualTo(WriteState.ABANDONING);
        world.drain(outbox);

        assertThat(handle.status().state()).isEqualTo(WriteState.ABANDONED);
        runNow(handle.outcome().transition());
        assertThat(world.messages()).isEmpty();
    }

    @Test
    void abandoningTooLateEndsAsCommitted() {
        start(Devnet.builder());
        world.devnet.pauseBlocks();
        WriteHandle handle = outbox.submit("key", world.create("hello"));
        world.run(Duration.ofSeconds(1));
        outbox.abandon("key");
        world.run(Duration.ofSeconds(3));
        world.devnet.resumeBlocks();
        world.drain(outbox);
        assertThat(handle.outcome()).isInstanceOf(Outcome.Committed.class);
        assertThatThrownBy(() -> outbox.abandon("key")).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> outbox.retry("key")).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void signedBytesAreDeliveredInAnyOrderByAProcessWithoutAKey() {
        start(Devnet.builder(), builder -> builder);
        for (int nonce = 60; nonce >= 1; nonce--) {
            outbox.submit("key-" + nonce, Write.signed(world.foreignCreate("note " + nonce, nonce)));
        }
        WriteHandle twin = outbox.submit("twin", Write.signed(world.foreignCreate("twin", 60)));
        world.drain(outbox);
        assertThat(world.messages()).hasSize(60);
        assertThat(List.of(
                        twin.status().state(),
                        outbox.status("key-60").orElseThrow().state()))
                .containsExactlyInAnyOrder(WriteState.COMMITTED, WriteState.FAILED);
    }

    @Test
    void aStaleEditFailsWithoutAFee() {
        start(Devnet.builder());
        Document stored = world.devnet.insert(List.of(world.note("one"))).get(0);
        outbox.submit("winner", Write.replace(stored.with("message", "two")));
        WriteHandle loser = outbox.submit("loser", Write.replace(stored.with("message", "three")));
        world.drain(outbox);
        assertThat(loser.status().error()).containsInstanceOf(ConsensusError.InvalidRevision.class);
        assertThat(world.messages()).containsExactly("two");
        assertThat(world.devnet.chain().executed()).hasSize(1);
    }

    @Test
    void aLaggingNodeDoesNotFailAWriteToANewDocument() {
        start(Devnet.builder().nodes(2));
        SignedTransition create = world.foreignCreate("one", 1);
        runNow(create);
        world.devnet
                .nodes()
                .forEach(node -> node.script(Rpc.CONTRACT_NONCE, Reply.fault(Fault.LAG))
                        .script(Rpc.CONTRACT, Reply.fault(Fault.LAG)));
        world.devnet.nodes().forEach(node -> node.script(Rpc.DOCUMENTS, Reply.fault(Fault.LAG)));
        outbox.submit(
                "replace",
                Write.replace(
                        Target.byId(world.notes, world.author.id(), create.documentId()), Map.of("message", "two")));
        world.drain(outbox);
        assertThat(world.messages()).containsExactly("two");
    }

    @Test
    void aRefusalThatProofsContradictIsNotBelievedEvenFromEveryNode() {
        start(Devnet.builder());
        Document stored = world.devnet.insert(List.of(world.note("one"))).get(0);
        world.devnet
                .nodes()
                .forEach(node -> node.script(
                        Rpc.BROADCAST, 2, Reply.error(ConsensusError.of(ErrorKind.DOCUMENT_NOT_FOUND, stored.id()))));
        outbox.submit("replace", Write.replace(stored.with("message", "two")));
        world.drain(outbox);
        assertThat(world.messages()).containsExactly("two");
    }

    @Test
    void aBadWriteIsRefusedWhenItIsSubmitted() {
        start(Devnet.builder());
        assertThatThrownBy(() -> outbox.submit("key", world.create("x".repeat(1001))))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("/message");
        assertThatThrownBy(() -> outbox.submit("key", Write.delete(world.target("unknown"))))
                .hasMessageContaining("submit it first");
        assertThat(outbox.list()).isEmpty();
    }

    @Test
    void aDocumentIsSoldAndGivenBackAcrossIdentities() {
        start(Devnet.builder(), builder -> builder.author(world.author).author(world.author(1)));
        Target buyers = Target.byKey(world.notes, world.author(1).id(), "create");
        outbox.submit("create", world.create("for sale"));
        outbox.submit("price", Write.setPrice(world.target("create"), 5_000));
        WriteHandle stingy = outbox.submit("stingy", Write.purchase(buyers, 4_999));
        outbox.submit("purchase", Write.purchase(buyers, 5_000));
        outbox.submit("return", Write.transfer(buyers, world.author.id()));
        world.drain(outbox);

        assertThat(stingy.status().problem()).get().asString().contains("above the stated maximum");
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(4);
        assertThat(world.devnet.chain().documents(world.notes))
                .singleElement()
                .extracting(Document::ownerId, note -> note.revision().orElseThrow())
                .containsExactly(world.author.id(), 4L);
    }

    @Test
    void aContractIsPublishedAndUpdatedOnceDespiteLostAndCachedBytes() {
        start(Devnet.builder());
        world.devnet
                .nodes()
                .forEach(node ->
                        node.script(Rpc.BROADCAST, Reply.fault(Fault.DROP_AND_CACHE), Reply.fault(Fault.LOSE_REPLY)));
        WriteHandle create =
                outbox.submit("publish", Write.contractCreate(DataContract.fromJson(World.SCHEMAS), world.author.id()));
        world.drain(outbox);
        DataContract published = world.devnet
                .chain()
                .contract(create.outcome().orElseThrow().transition().contractId())
                .orElseThrow();

        WriteHandle update = outbox.submit(
                "update",
                Write.contractUpdate(published.toBuilder().description("Notes").build(), world.author.id()));
        world.drain(outbox);
        assertThat(update.outcome()).isInstanceOf(Outcome.Committed.class);
        assertThat(world.devnet.chain().contract(published.id()).orElseThrow().version())
                .isEqualTo(2);
        assertThat(world.devnet.chain().executed()).hasSize(2);
    }

    @Test
    void closingEndsTheWaitAndLeavesTheWriteStored() {
        start(Devnet.builder());
        CompletableFuture<Outcome> future =
                outbox.submit("key", world.create("hello")).future();
        outbox.close();
        assertThatThrownBy(future::join).hasCauseInstanceOf(CancelledException.class);
        world.processes.clear();

        Outbox reopened = world.start().outbox;
        world.drain(reopened);
        assertThat(world.messages()).containsExactly("hello");
    }
}
