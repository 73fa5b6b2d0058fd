package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.document.Document;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.DuplicateAnswer;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BroadcastTest extends Scene {
    private ConsensusError tooPoor() {
        return ConsensusError.of(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE, author.id(), 5, 9);
    }

    private void assertRanOnceFromTheSameBytes(SignedTransition signed) {
        assertThat(devnet.chain().executed()).hasSize(1);
        assertThat(devnet.chain().broadcasts())
                .extracting(ChainRecord.Broadcast::bytes)
                .containsOnly(Bytes.of(signed.toBytes()));
    }

    @Test
    void lostRepliesEndInOneDocumentAndOneFee() {
        devnet.fault(Fault.LOSE_REPLY, 1);
        SignedTransition signed = prepare("hello");
        for (PlatformClient sender : List.of(client, client, stranger())) {
            assertThat(sender.broadcastAndWait(signed)).isInstanceOf(Outcome.Committed.class);
        }
        assertRanOnceFromTheSameBytes(signed);
    }

    @Test
    void anUnansweredBroadcastSaysThatTheOutcomeIsUnknown() {
        SignedTransition signed = prepare("hello");
        devnet.fault(Fault.LOSE_REPLY, 1);
        NodesUnavailableException error =
                catchThrowableOfType(NodesUnavailableException.class, () -> client.broadcastStateTransition(signed));
        assertThat(error).hasMessageContainingAll(signed.hash().toHex(), "outcome is unknown");
        assertThat(client.waitForResponse(error.transition().orElseThrow())).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void aSpentNonceIsPossibleSuccess() {
        SignedTransition signed = prepare("hello");
        client.broadcastAndWait(signed).orElseThrow();
        devnet.fault(Fault.FORGET, 1);
        assertThat(stranger().broadcastStateTransition(signed)).isInstanceOf(Broadcast.AlreadyKnown.class);
        assertThat(stranger().broadcastAndWait(signed)).isInstanceOf(Outcome.Committed.class);
        assertRanOnceFromTheSameBytes(signed);
    }

    @ParameterizedTest
    @EnumSource
    void noKindOfAlreadyKnownIsSuccessOrFailure(DuplicateAnswer answer) {
        SignedTransition signed = prepare("hello");
        scriptAll(Rpc.BROADCAST, 1_000, Reply.duplicate(answer));
        assertThat(client.broadcastStateTransition(signed)).isInstanceOf(Broadcast.AlreadyKnown.class);
        assertThat(client.broadcastAndWait(signed)).isInstanceOf(Outcome.Pending.class);
        assertThat(client.nodes()).allMatch(node -> node.failures() == 0);
    }

    @Test
    void aRejectionHiddenBehindAlreadyKnownIsReportedOnceANodeGivesIt() {
        SignedTransition signed = prepare("hello");
        scriptAll(Rpc.BROADCAST, 1, Reply.duplicate(DuplicateAnswer.IN_CACHE));
        devnet.setBalance(author.id(), 1);
        assertThat(client.broadcastAndWait(signed).reportedError())
                .containsInstanceOf(ConsensusError.InsufficientBalance.class);
    }

    @Test
    void anAcknowledgementIsNotConfirmation() {
        SignedTransition signed = prepare("hello");
        scriptAll(Rpc.BROADCAST, 1, Reply.fault(Fault.DROP));
        assertThat(client.broadcastAndWait(signed)).isInstanceOf(Outcome.Committed.class);
        assertThat(devnet.chain().broadcasts().subList(0, 3))
                .extracting(ChainRecord.Broadcast::node)
                .doesNotHaveDuplicates();
        assertRanOnceFromTheSameBytes(signed);
    }

    @Test
    void aRejectionIsTypedAlikeOnBothPathsOnceThreeNodesGiveIt() {
        start(network().protocol(14));
        SignedTransition signed = prepare("hello");
        scriptAll(Rpc.BROADCAST, 1, Reply.error(tooPoor()));
        Outcome atBroadcast = client.broadcastAndWait(signed);
        assertThat(atBroadcast).isEqualTo(new Outcome.Rejected(signed, tooPoor(), false));
        assertThat(atBroadcast.reportedError())
                .get()
                .isInstanceOfSatisfying(
                        ConsensusError.InsufficientBalance.class,
                        error -> assertThat(List.of(error.balance(), error.required()))
                                .containsExactly(5L, 9L));
        assertThat(client.waitForResponse(signed)).isEqualTo(atBroadcast);
        assertThat(devnet.chain().broadcasts())
                .extracting(ChainRecord.Broadcast::node)
                .containsExactlyInAnyOrder(0, 1, 2);
        assertThat(client.nodes()).allMatch(NodeHealth::available);

        devnet.clearFaults();
        stranger().broadcastAndWait(prepare("rival", 1)).orElseThrow();
        scriptAll(Rpc.WAIT, 1, Reply.error(tooPoor()));
        assertThat(stranger().waitForResponse(signed).reportedError())
                .isEqualTo(atBroadcast.reportedError())
                .containsInstanceOf(ConsensusError.InsufficientBalance.class);
    }

    @Test
    void aRefusalThatProofsContradictIsPassedOver() {
        Document stored = created("one");
        devnet.node(0).script(Rpc.BROADCAST, Reply.error(ConsensusError.of(ErrorKind.DOCUMENT_NOT_FOUND, stored.id())));
        devnet.node(1)
                .script(
                        Rpc.BROADCAST,
                        Reply.error(ConsensusError.of(
                                ErrorKind.INVALID_IDENTITY_NONCE, author.id(), null, 2, "tooFarInFuture")));
        devnet.node(2).script(Rpc.BROADCAST, Reply.fault(Fault.DROP));
        assertThat(client.documentReplace(stored.with("message", "two"), author))
                .isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void garbledDetailKeepsTheCode() {
        scriptAll(Rpc.BROADCAST, 1, Reply.garbledError(tooPoor()));
        assertThat(client.broadcastAndWait(prepare("hello")).reportedError().orElseThrow())
                .extracting(ConsensusError::code, ConsensusError::fields)
                .containsExactly(40210, Map.of());
    }

    @Test
    void aOneCallWriteThatCannotSettleHandsBackItsTransition() {
        devnet.pauseBlocks();
        WriteOptions brief =
                WriteOptions.defaults().withRetryPolicy(RetryPolicy.defaults().withTimeout(Duration.ofSeconds(7)));
        AtomicReference<Outcome> outcome = new AtomicReference<>();
        assertThat(timed(() -> outcome.set(client.documentCreate(note("hello"), author, brief))))
                .isBetween(Duration.ofSeconds(7), Duration.ofMillis(7_200));
        assertThat(outcome.get()).isInstanceOf(Outcome.Pending.class);

        devnet.resumeBlocks();
        SignedTransition resumed = catchThrowableOfType(NotCommittedException.class, outcome.get()::orElseThrow)
                .outcome()
                .transition();
        assertThat(stranger().broadcastAndWait(resumed)).isInstanceOf(Outcome.Committed.class);
        assertRanOnceFromTheSameBytes(resumed);
    }

    @Test
    void aWaitSendsNothing() {
        assertThat(client.waitForResponse(prepare("hello"))).isInstanceOf(Outcome.Pending.class);
        assertThat(devnet.chain().broadcasts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aTotalOutageListsEachCauseAndTheClientRecovers(int nodes) {
        start(network().nodes(nodes));
        PlatformClient impatient =
                connect(builder -> builder.retryPolicy(RetryPolicy.defaults().withTimeout(Duration.ofSeconds(5))));
        devnet.fault(Fault.UNREACHABLE, 1);
        assertThat(catchThrowableOfType(NodesUnavailableException.class, () -> impatient.balance(author.id()))
                        .causes())
                .hasSize(nodes)
                .allSatisfy((node, cause) -> assertThat(cause).contains("UNAVAILABLE"));

        devnet.clearFaults();
        assertThat(timed(() -> assertThat(impatient.balance(author.id())).isPresent()))
                .isLessThan(Duration.ofMillis(100));
    }

    @Test
    void attemptsAndPausesFollowThePolicy() {
        SignedTransition signed = prepare("hello");
        scriptAll(Rpc.BROADCAST, 100, Reply.status(Status.INTERNAL));
        RetryPolicy steady = RetryPolicy.defaults()
                .withMaxAttempts(4)
                .withBackoff(Duration.ofSeconds(1), Duration.ofSeconds(3))
                .withJitter(0);
        Function<RetryPolicy, Duration> failing = policy -> timed(() -> assertThatThrownBy(
                        () -> client.broadcaster().withRetryPolicy(policy).broadcastStateTransition(signed))
                .isInstanceOf(NodesUnavailableException.class));
        assertThat(failing.apply(steady)).isEqualTo(Duration.ofSeconds(1 + 2 + 3));
        assertThat(devnet.chain().requests(Rpc.BROADCAST)).isEqualTo(4);
        assertThat(failing.apply(steady.withJitter(0.5)))
                .isStrictlyBetween(Duration.ofSeconds(3), Duration.ofSeconds(6));
    }

    @Test
    void throttlingIsWaitedOutAndIsNotADeadNode() {
        start(network().nodes(1).rateLimit(5));
        PlatformClient patient = connect(builder ->
                builder.retryPolicy(RetryPolicy.defaults().withMaxAttempts(1).withTimeout(Duration.ofSeconds(90))));
        for (int i = 0; i < 12; i++) {
            assertThat(patient.balance(author.id())).isPresent();
        }
        assertThat(devnet.chain().requests()).isLessThanOrEqualTo(12 + 2);
        assertThat(patient.nodes())
                .singleElement()
                .extracting(NodeHealth::failures)
                .isEqualTo(0);
    }

    @Test
    void aClientCanKeepBelowTheLimitByItself() {
        start(network().nodes(1).rateLimit(5));
        PlatformClient polite = connect(builder ->
                builder.requestsPerMinute(5).retryPolicy(RetryPolicy.defaults().withTimeout(Duration.ofSeconds(90))));
        for (int i = 0; i < 12; i++) {
            polite.balance(author.id());
        }
        assertThat(devnet.chain().requests()).isEqualTo(12);
    }

    @Test
    void aFailingNodeIsPassedOver() {
        devnet.node(0).fault(Fault.UNREACHABLE);
        for (int i = 0; i < 20; i++) {
            client.balance(author.id());
        }
        assertThat(devnet.node(0).requests()).isEqualTo(1);
        assertThat(client.nodes()).filteredOn(node -> !node.available()).hasSize(1);
    }
}
