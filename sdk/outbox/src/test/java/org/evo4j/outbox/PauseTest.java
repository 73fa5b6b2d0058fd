package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.document.Document;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.KeySource;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Trouble that concerns a whole lane pauses it, costs little, and ends without a person. */
class PauseTest extends OutboxScene {
    private static final Duration RESUMES_WITHIN = Duration.ofSeconds(30);

    private final AtomicReference<Signer> signer = new AtomicReference<>();

    /** Like a key service's alias, this signer does not say which key it holds, and always gives the same signature. */
    private void useAlias() {
        signer.set(world.author.signer());
        restart(builder -> builder.author(
                        new Author(world.author.id(), digest -> signer.get().sign(digest)))
                .author(world.author(1)));
    }

    private void disableKey() {
        world.devnet.putKey(
                world.author.id(), world.devnet.identity(0).publicKey().disabled(1));
    }

    private void rotateKey() {
        world.devnet.putKey(world.author.id(), TestKey.of(7).as(2, Purpose.AUTHENTICATION, SecurityLevel.CRITICAL));
        signer.set(TestKey.of(7).signer());
    }

    private void setBalance(long credits) {
        world.devnet.setBalance(world.author.id(), credits);
    }

    private void assertPausesAndResumes(LanePause.Reason reason, Runnable trouble, Runnable cure) {
        useAlias();
        Document edited = stored("v0");
        outbox.submit("before", world.create("before"));
        world.drain(outbox);
        trouble.run();
        outbox.submitAll(world.creates("k", 50));
        IntStream.rangeClosed(1, 3).forEach(v -> outbox.submit("v" + v, edit(edited, "v" + v)));

        world.run(Duration.ofSeconds(40));
        assertThat(outbox.pauses()).extracting(LanePause::reason).containsExactly(reason);
        long requests = world.devnet.chain().requests();
        world.run(Duration.ofMinutes(12));
        assertThat((world.devnet.chain().requests() - requests) / 12)
                .as("requests a minute")
                .isLessThanOrEqualTo(16);
        assertThat(outbox.list(WriteState.REJECTED, WriteState.FAILED, WriteState.PARKED))
                .isEmpty();
        assertThat(outbox.stats().lastFailure()).get().asString().contains(reason.label());

        cure.run();
        assertThat(world.timed(() -> world.drain(outbox))).isLessThan(RESUMES_WITHIN);
        assertThat(world.messages()).hasSize(52).doesNotHaveDuplicates().contains("v3");
        assertThat(world.devnet.chain().executed()).hasSize(54).allMatch(ChainRecord.Executed::succeeded);
        assertThat(heard).containsExactly(reason.label(), "resumed");
        assertThat(outbox.pauses()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 15})
    void creditsRunOutInTheMiddleOfAQueue(int protocol) {
        start(Devnet.builder().protocol(protocol));
        assertPausesAndResumes(
                LanePause.Reason.NO_CREDITS, () -> setBalance(200_000_000), () -> setBalance(Devnet.STARTING_BALANCE));
    }

    @Test
    void theKeyIsDisabledBeforeItIsRotated() {
        assertPausesAndResumes(LanePause.Reason.NO_KEY, this::disableKey, this::rotateKey);
    }

    @Test
    void theSignerChangesBeforeTheIdentityHasItsKey() {
        assertPausesAndResumes(
                LanePause.Reason.NO_KEY, () -> signer.set(TestKey.of(7).signer()), this::rotateKey);
    }

    @Test
    void theSignerThrows() {
        assertPausesAndResumes(
                LanePause.Reason.SIGNER_FAILING,
                () -> signer.set(digest -> {
                    throw new IOException("the key store is down");
                }),
                () -> signer.set(world.author.signer()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theChainHalts(boolean mempoolsAreLost) {
        assertPausesAndResumes(LanePause.Reason.CHAIN_HALTED, world.devnet::pauseBlocks, () -> {
            world.devnet.nodes().stream().filter(any -> mempoolsAreLost).forEach(DevnetNode::restart);
            world.devnet.resumeBlocks();
        });
        assertThat(outbox.list())
                .as("a halt raises no fee")
                .allMatch(status -> status.transitions().size() == 1);
    }

    @ParameterizedTest
    @EnumSource(names = {"LATE", "DOWN"})
    void theQuorumKeyIsMissing(KeySource source) {
        assertPausesAndResumes(
                LanePause.Reason.NO_QUORUM_KEY,
                () -> {
                    world.devnet.keySource(source);
                    world.devnet.rotateQuorum();
                },
                () -> world.devnet.keySource(KeySource.CURRENT));
    }

    @ParameterizedTest
    @EnumSource(names = {"UNREACHABLE", "THROTTLE"})
    void noNodeAnswers(Fault fault) {
        assertPausesAndResumes(
                LanePause.Reason.NO_NODES, () -> world.devnet.fault(fault, 1), world.devnet::clearFaults);
    }

    @Test
    void aRotationThatIsAlreadyOnTheIdentityPausesNothing() {
        useAlias();
        app.client.documentCreate(world.note("caches the keys"), world.author).orElseThrow();
        rotateKey();

        app.client
                .documentCreate(
                        world.note("direct"),
                        new Author(world.author.id(), digest -> signer.get().sign(digest)))
                .orElseThrow();
        outbox.submit("key", world.create("hello"));
        world.drain(outbox);

        assertThat(world.messages()).hasSize(3);
        assertThat(heard).isEmpty();
    }

    @Test
    void aPauseSurvivesARestartAndHoldsUpNoOtherIdentity() {
        useAlias();
        setBalance(1);
        outbox.submitAll(world.creates("k", 30));
        world.run(Duration.ofSeconds(20));
        List<LanePause> pauses = outbox.pauses();

        useAlias();
        outbox.submit(
                "other", Write.create(world.notes.newDocument(world.author(1).id(), Map.of("message", "other"))));
        world.run(Duration.ofSeconds(20));

        assertThat(outbox.pauses()).hasSize(1).isEqualTo(pauses);
        assertThat(world.messages()).containsExactly("other");
    }

    @Test
    void manySmallTopUpsWearNoWriteOut() {
        useAlias();
        setBalance(1);
        outbox.submitAll(world.creates("k", 60));
        for (int topUps = 0;
                topUps < 40 && outbox.stats().queued() + outbox.stats().inFlight() > 0;
                topUps++) {
            world.run(RESUMES_WITHIN);
            setBalance(20_000_000);
        }

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(60);
    }

    @Test
    void aRefusalForCreditsThatTheBalanceContradictsIsTheWritesOwn() {
        world.refuseAll(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE.code());
        outbox.submit("key", world.create("hello"));

        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.REJECTED);
        assertThat(heard).isEmpty();
    }

    @Test
    void aWriteThatNeedsAStrongerKeyParksAlone() {
        world.devnet.putKey(world.author.id(), TestKey.of(7).as(2, Purpose.AUTHENTICATION, SecurityLevel.HIGH));
        restart(builder ->
                builder.author(new Author(world.author.id(), TestKey.of(7).signer())));
        outbox.submit(
                "update",
                Write.contractUpdate(
                        world.devnet.contract().toBuilder().description("Notes").build(), world.author.id()));
        outbox.submit("note", world.create("hello"));

        world.drain(outbox);

        assertThat(List.of(state("update"), state("note"))).containsExactly(WriteState.PARKED, WriteState.COMMITTED);
    }

    @Test
    void aLowBalanceIsReportedBeforeCreditsRunOut() {
        setBalance(5_000_000_000L);
        outbox.submit("key", world.create("hello"));

        world.drain(outbox);

        assertThat(outbox.balances()).containsExactly(new IdentityBalance(world.author.id(), 5_000_000_000L, true));
    }

    @Test
    void anUnknownProtocolIsTriedWithOneWriteAndThenUsed() {
        world.devnet.upgradeTo(16);
        outbox.submitAll(world.creates("k", 24));

        world.drain(outbox);

        assertThat(world.devnet.chain().executed().stream()
                        .collect(Collectors.groupingBy(
                                ChainRecord.Executed::height, TreeMap::new, Collectors.counting()))
                        .values())
                .containsExactly(1L, 23L);
        assertThat(app.client.documentCreate(world.note("direct"), world.author))
                .isInstanceOf(Outcome.Committed.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {10_002, 10_405, 20_002})
    void aWriteThatAnUnknownProtocolRefusesForItsFormPausesTheLane(int code) {
        world.devnet.upgradeTo(16);
        world.refuseAll(code);
        outbox.submitAll(world.creates("k", 30));

        world.run(Duration.ofMinutes(15));

        assertThat(outbox.pauses())
                .singleElement()
                .asString()
                .contains("upgrade-needed", "protocol 16", "upgrade evo4j");
        assertThat(outbox.list()).allMatch(status -> status.state().isPending());
        assertThat(outbox.list().filter(status -> !status.transitions().isEmpty()))
                .hasSize(1);
    }

    @Test
    void aWriteThatAnUnknownProtocolChargesForItsFormPausesTheLaneUntilItIsAbandoned() {
        world.devnet.upgradeTo(16);
        world.devnet.fault(Fault.DROP, 1);
        outbox.submitAll(world.creates("k", 5));
        world.runUntil(() -> state("k0") == WriteState.IN_FLIGHT);
        world.devnet.clearFaults();
        world.devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        // The simulator has no newer rules, so another write spends the nonce, and nodes are made to report the charge.
        world.send(world.foreignCreate("rival", 1));
        world.devnet.produceBlock();
        world.devnet
                .nodes()
                .forEach(node -> node.script(
                        Rpc.WAIT, 9, Reply.error(ConsensusError.reported(10_405, new byte[0], "wrong id"))));
        world.run(Duration.ofSeconds(30));
        restart();
        world.run(Duration.ofMinutes(1));

        assertThat(outbox.pauses()).extracting(LanePause::reason).containsExactly(LanePause.Reason.UPGRADE_NEEDED);
        assertThat(world.messages()).containsExactly("rival");

        outbox.abandon("k0");
        world.drain(outbox);
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(4);
    }

    @Test
    void aStrictClientSignsNothingForAnUnknownProtocol() {
        world.clientSettings = ClientBuilder::strictProtocol;
        restart();
        world.devnet.upgradeTo(16);
        outbox.submit("key", world.create("hello"));

        world.run(Duration.ofSeconds(20));

        assertThat(state("key")).isEqualTo(WriteState.QUEUED);
        assertThat(outbox.stats().lastFailure()).get().asString().contains("upgrade evo4j");
        assertThat(outbox.stats().oldestPending()).isGreaterThanOrEqualTo(Duration.ofSeconds(20));
        assertThatThrownBy(() -> app.client.prepareDocumentCreate(world.note("direct"), world.author))
                .isInstanceOf(UpgradeRequiredException.class);
    }

    @Test
    void aLaneThatOnlyWatchesCostsAFewRequestsAMinute() {
        world.refuseAll();
        outbox.submitAll(world.creates("k", 30));
        world.drain(outbox);
        world.run(Duration.ofSeconds(20));
        long requests = world.devnet.chain().requests();

        world.run(Duration.ofMinutes(1));

        assertThat(world.devnet.chain().requests() - requests).isBetween(1L, 6L);
    }

    @Test
    void pollsStayWithinOneNodesRateLimit() {
        start(Devnet.builder().nodes(1).blockTime(Duration.ofMillis(1_500)).rateLimit(150));
        world.clientSettings = builder -> builder.requestsPerMinute(140);
        restart();

        for (int i = 0; i < 90; i++) {
            outbox.submit("k" + i, world.create("k" + i));
            world.run(Duration.ofSeconds(2));
            assertThat(outbox.stats().oldestPending()).isLessThan(Duration.ofSeconds(10));
        }
    }
}
