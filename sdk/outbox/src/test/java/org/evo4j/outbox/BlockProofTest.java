package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.document.Document;
import org.evo4j.proof.Inclusion;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;
import org.evo4j.write.TokenRequest;
import org.evo4j.write.WriteRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the proof of a block adds to an outcome, and what its absence must not take away. */
class BlockProofTest extends OutboxScene {
    private static final long AMOUNT = 5_000_000;
    private static final Author ADDRESS = Author.ofAddress(TestKey.of(1).signer());

    private Author payer;
    private Identifier payee;

    @BeforeEach
    void fund() {
        payer = new Author(world.author.id(), world.devnet.identity(0).keyRing());
        payee = world.devnet.addIdentity(0).id();
        world.devnet.setAddressBalance(TestKey.of(1).address(), Devnet.STARTING_BALANCE);
        restartAsPayer();
    }

    private void restartAsPayer() {
        restart(builder -> builder.author(payer).author(ADDRESS));
    }

    private CreditRequest transfer() {
        return new CreditRequest.Transfer(payee, AMOUNT);
    }

    private void payMany(int count) {
        IntStream.range(0, count).forEach(i -> outbox.submit("p" + i, Write.of(transfer(), payer.id())));
    }

    private long paid() {
        return world.devnet.chain().balance(payee) / AMOUNT;
    }

    private void assertKnowsItsBlock(Outcome outcome) {
        ChainRecord.Executed run = world.devnet.chain().executed().stream()
                .filter(each -> each.hash().equals(outcome.transition().hash()))
                .findFirst()
                .orElseThrow();
        Receipt receipt = Receipt.fromJson(outcome.blockReceipt().orElseThrow().toJson());

        assertThat(outcome.toMap()).containsEntry("height", run.height()).containsEntry("fee", run.fee());
        assertThat(receipt.verify().verified()).isTrue();
        assertThat(receipt.proves())
                .isEqualTo(run.error().isEmpty() ? Receipt.Proves.WRITE_RAN : Receipt.Proves.WRITE_FAILED);
    }

    private void assertNoNodeIsBlamed() {
        assertThat(app.client.nodes()).allMatch(node -> node.failures() == 0);
    }

    /** Leaves a create whose document another process has deleted, and a restarted outbox. */
    private void createAndLoseTheDocument() {
        outbox.submit("key", world.create("gone"));
        untilSent();
        app.kill();
        world.runUntil(() -> !world.messages().isEmpty());
        world.send(
                world.foreign(world.devnet.chain().documents(world.notes).get(0).id(), new DocumentAction.Delete()));
        world.runUntil(() -> world.messages().isEmpty());
        restart();
    }

    @Test
    void paymentsNeedNoSoleWriterAndShareTheProofOfTheirBlock() {
        payMany(66);
        world.drain(outbox);
        restartAsPayer();

        assertThat(paid()).isEqualTo(66);
        outbox.list()
                .forEach(status ->
                        assertKnowsItsBlock(status.outcome().orElseThrow().orElseThrow()));
        assertThat(world.devnet.chain().requests(Rpc.TRANSITION_STATUS)).isEqualTo(3);
        assertThat(world.devnet.chain().requests(Rpc.OWNER_TRANSACTIONS))
                .as("one for each block, after one that shows that nodes serve them")
                .isEqualTo(4);
        assertThat(world.devnet.chain().requests(Rpc.BLOCKS)).isZero();
        assertThat(world.devnet.chain().requests(Rpc.WAIT))
                .as("one to hear of each block")
                .isEqualTo(3);
    }

    @Test
    void aPaymentThatLosesItsNonceToAnEqualOneIsMadeAfterIt() {
        world.devnet.fault(Fault.DROP, 1);
        payMany(1);
        untilSent();
        app.kill();
        world.devnet.clearFaults();
        try (PlatformClient rival = world.client().build()) {
            rival.broadcastAndWait(rival.prepare(transfer(), payer)).orElseThrow();
        }
        restartAsPayer(); // which must not take the payment for a sole writer's
        world.drain(outbox);

        assertThat(status("p0").transitions())
                .extracting(SignedTransition::nonce)
                .containsExactly(1L, 2L);
        assertKnowsItsBlock(status("p0").outcome().orElseThrow());
        assertThat(paid()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"15, false", "15, true", "14, false", "14, true"})
    void aDeclarationDoesNotCoverWhatWasSignedBeforeIt(int protocol, boolean token) {
        start(Devnet.builder().protocol(protocol));
        fund();
        WriteRequest payment = token ? TokenRequest.transfer(world.devnet.token(), payee, 1) : transfer();
        WriteOptions options =
                protocol == 14 && !token ? WriteOptions.defaults().acceptingUndecidable() : WriteOptions.defaults();
        world.devnet.fault(Fault.DROP, 1);
        outbox.submit("key", Write.of(payment, payer.id()).withOptions(options));
        untilSent();
        app.kill();
        world.devnet.clearFaults();
        try (PlatformClient rival = world.client().build()) {
            rival.broadcastAndWait(rival.prepare(payment, payer, options));
        }
        restart(builder -> builder.author(payer).soleWriterOf(payer.id()));
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.PARKED);
        assertThat(world.devnet.chain().executed()).hasSize(1);
    }

    @Test
    void aDeclarationEndsThePause() {
        world.devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        payMany(3);
        world.runUntil(() -> !heard.isEmpty());

        restart(builder -> builder.author(payer).soleWriterOf(payer.id()));
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(3);
        assertThat(paid()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 13, 26, 39})
    void oneNodeOfFortyWithAnIndexIsFound(int indexed) {
        start(Devnet.builder().nodes(40));
        createAndLoseTheDocument();
        IntStream.range(0, 20).forEach(any -> world.devnet.produceBlock());
        IntStream.range(0, 40)
                .filter(node -> node != indexed)
                .forEach(node -> world.devnet.node(node).fault(Fault.NO_INDEX));
        world.drain(outbox);

        assertKnowsItsBlock(status("key").outcome().orElseThrow().orElseThrow());
    }

    @ParameterizedTest
    @EnumSource(names = {"NO_INDEX", "NO_BLOCK_PROOFS"})
    void nodesThatHadNoProofAreAskedAgainBeforeAWriteIsParked(Fault passing) {
        createAndLoseTheDocument();
        IntStream.range(0, 20).forEach(any -> world.devnet.produceBlock());
        world.devnet.fault(passing, 1);
        world.run(Duration.ofMinutes(3));
        assertThat(world.devnet.chain().requests(Rpc.TRANSITION_STATUS)).isBetween(3L, 24L);

        world.devnet.clearFaults();
        world.drain(outbox);

        assertKnowsItsBlock(status("key").outcome().orElseThrow().orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 7, 19})
    void oneUpgradedNodeOfTwentyEndsThePauseAndProvesEveryPayment(int upgraded) {
        start(Devnet.builder().nodes(20));
        fund();
        IntStream.range(0, 20).forEach(node -> world.devnet.node(node).fault(Fault.NO_BLOCK_PROOFS));
        payMany(30);
        world.run(Duration.ofMinutes(1));
        assertThat(heard).containsExactly("no-block-proofs");

        world.devnet.node(upgraded).fault(Fault.NO_BLOCK_PROOFS, 0);
        world.run(Duration.ofMinutes(2));

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(30);
    }

    @Test
    void paymentsPauseWhileAllProofsAreForged() {
        world.devnet.fault(Fault.FORGED_PATH, 1);
        payMany(40);
        world.run(Duration.ofMinutes(12));

        assertThat(heard).contains("no-block-proofs");
        assertThat(outbox.stats().parked()).isZero();
        assertThat(paid()).isLessThanOrEqualTo(25);

        world.devnet.clearFaults();
        world.drain(outbox);
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(40);
        assertThat(paid()).isEqualTo(40);
    }

    @Test
    void aRetryByAnotherProcessIsNotTakenForARival() {
        SignedTransition first = app.client.prepare(transfer(), payer);
        try (PlatformClient other = world.client().build()) {
            other.broadcastAndWait(other.prepareRetry(first, payer)).orElseThrow();
        }

        assertThat(app.client.waitForResponse(first)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void aCreateWhoseDocumentIsGoneIsProvedByOneHonestNode() {
        createAndLoseTheDocument();
        world.devnet.fault(Fault.WAIT_TIMEOUT, 1);
        world.devnet.node(0).fault(Fault.OTHER_RESULT);
        world.devnet.node(1).fault(Fault.INCOMPLETE_LIST);
        world.devnet.node(2).script(Rpc.OWNER_TRANSACTIONS, 8, Reply.status(Status.UNAVAILABLE));
        world.drain(outbox);

        assertKnowsItsBlock(status("key").outcome().orElseThrow().orElseThrow());
    }

    @Test
    void nodesWithoutAnIndexStillProveTheNewestBlocks() {
        world.devnet.fault(Fault.NO_INDEX, 1);
        payMany(30);
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"no-block-proofs", "incomplete-list", "retired key"})
    void withoutAProofTheOutcomeStaysAsItWasAndNoNodeIsBlamed(String trouble) {
        createAndLoseTheDocument();
        if (trouble.equals("retired key")) {
            world.devnet.retireQuorums();
        } else {
            world.devnet.fault(Fault.named(trouble), 1);
        }

        assertThat(app.client.waitForResponse(status("key").transitions().get(0)))
                .isInstanceOf(Outcome.Undecidable.class);
        assertNoNodeIsBlamed();
        restart(builder -> builder.author(payer).stuckAfter(Duration.ofMinutes(1)));
        world.drain(outbox);
        assertThat(state("key")).isEqualTo(WriteState.PARKED);
    }

    @Test
    void aPaidFailureIsProvedAndKeepsItsProofAndItsFields() {
        Map<String, Object> content = Map.of("message", "hello", "slot", "taken");
        world.devnet.insert(List.of(world.notes.newDocument(payee, content)));
        outbox.submit("key", Write.create(world.notes.newDocument(payer.id(), content)));
        world.drain(outbox);
        restartAsPayer();
        Outcome direct = app.client.broadcastAndWait(
                app.client.prepareDocumentCreate(world.notes.newDocument(payer.id(), content), payer));

        assertThat(List.of(status("key").outcome().orElseThrow(), direct)).allSatisfy(outcome -> {
            assertThat(outcome).isInstanceOf(Outcome.Failed.class);
            assertThat(outcome.reportedError()).containsInstanceOf(ConsensusError.DuplicateUniqueIndex.class);
            assertKnowsItsBlock(outcome);
        });
    }

    @Test
    void theProofOutranksAllNodesWord() {
        Document note = stored("before");
        SignedTransition edit = app.client.prepareDocumentReplace(note.edit(Map.of("message", "after")), payer);
        world.send(edit);
        world.devnet.produceBlock();
        world.devnet
                .nodes()
                .forEach(node -> node.script(
                        Rpc.WAIT,
                        100,
                        Reply.error(ConsensusError.reported(World.OWN_FAULT, new byte[0], "a node objects"))));

        Outcome.Committed outcome = app.client.waitForResponse(edit).orElseThrow();

        assertKnowsItsBlock(outcome);
        assertThat(outcome.receipt()
                        .orElseThrow()
                        .verify()
                        .toMap()
                        .get("result")
                        .toString())
                .contains("after");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void paymentsPauseWhileNodesServeNoProofs(boolean inFlight) {
        payMany(40);
        if (inFlight) {
            untilSent();
        }
        world.devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        world.run(Duration.ofMinutes(12));

        assertThat(heard).containsExactly("no-block-proofs");
        assertThat(outbox.stats().parked()).isZero();
        assertThat(paid()).isEqualTo(inFlight ? 22 : 0);
        assertNoNodeIsBlamed();

        world.devnet.clearFaults();
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(40);
        assertThat(paid()).isEqualTo(40);
    }

    @Test
    void anAddressKeepsWithinTheLimitOnWholeBlocks() {
        start(Devnet.builder().nodes(1));
        fund();
        IntStream.range(0, 32)
                .forEach(i -> outbox.submit("p" + i, Write.of(new IdentityRequest.TopUp(payee, AMOUNT), ADDRESS.id())));
        world.run(Duration.ofMinutes(40));

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(30);
        assertThat(outbox.pauses()).singleElement().asString().contains("whole blocks");

        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(32);
        assertThat(world.devnet.chain().requests(Rpc.BLOCKS)).isEqualTo(32);
    }

    @Test
    void anApplicationCanAskForTheBlockOfAnyWrite() {
        Outcome plain = app.client.documentCreate(world.note("plain"), payer);
        assertThat(plain.blockReceipt()).isEmpty();
        assertThat(app.client.broadcaster().blockReceipt(plain.transition()).flatMap(Receipt::inclusion))
                .get()
                .matches(Inclusion::succeeded);
        assertThat(app.client.broadcaster().blockReceipt(world.foreignCreate("unsent", 9)))
                .isEmpty();

        world.clientSettings = ClientBuilder::blockReceipts;
        restartAsPayer();
        outbox.submit("key", world.create("stored"));
        world.drain(outbox);

        assertKnowsItsBlock(status("key").outcome().orElseThrow());
        assertKnowsItsBlock(app.client.documentCreate(world.note("direct"), payer));
    }

    @Test
    void aWriteFromBeforeTheUpgradeIsProvedToo() {
        start(Devnet.builder().protocol(14));
        createAndLoseTheDocument();
        assertThatThrownBy(() -> app.client
                        .broadcaster()
                        .blockReceipt(status("key").transitions().get(0)))
                .hasMessageContaining("protocol 15");
        world.devnet.upgradeTo(15);
        world.drain(outbox);

        assertKnowsItsBlock(status("key").outcome().orElseThrow().orElseThrow());
    }
}
