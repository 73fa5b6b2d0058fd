package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.signing.SigningException;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.KeySource;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whose fault a failed call is, and how long it is worth repeating. */
class BlameTest extends Scene {
    private static final Reply INVALID = Reply.status(Status.INVALID_ARGUMENT.withDescription("no such thing"));

    private long blamed() {
        return client.nodes().stream().filter(node -> node.failures() > 0).count();
    }

    @Test
    void aQueryThatNodesRefuseEndsAfterThreeOfThem() {
        start(network().nodes(20));

        assertThatThrownBy(() -> client.query(DocumentQuery.of(notes).startAfter(author.id()))
                        .count())
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContainingAll(
                        "startAfter document not found",
                        "type note of contract " + devnet.contract().id());
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isEqualTo(4);
        assertThat(blamed()).isZero();
    }

    @Test
    void anotherReadThatNodesRefuseNamesItsSubject() {
        scriptAll(Rpc.BALANCE, 2, INVALID);

        assertThatThrownBy(() -> client.balance(author.id()))
                .isInstanceOf(Evo4jException.class)
                .isNotInstanceOf(NodesUnavailableException.class)
                .hasMessageContainingAll("nodes refuse", "identity " + author.id(), "no such thing");
        assertThat(blamed()).isZero();
    }

    @Test
    void aRefusalCountsOnlyFromANodeThatProvesTheNewestBlock() {
        start(network().nodes(4));
        client.documentCreate(note("hello"), author).orElseThrow();
        List.of(0, 1, 2).forEach(node -> {
            devnet.node(node).script(Rpc.DOCUMENTS, 100, INVALID);
            devnet.node(node).fault(Fault.LAG);
        });
        devnet.node(3).script(Rpc.DOCUMENTS, 1, Reply.status(Status.UNAVAILABLE));

        assertThat(client.query(DocumentQuery.of(notes))).hasSize(1);
    }

    @Test
    void aNodeThatRefusedAndHasSinceCaughtUpIsAskedAgain() {
        scriptAll(Rpc.DOCUMENTS, 1, INVALID);

        assertThat(client.query(DocumentQuery.of(notes))).isEmpty();
        assertThat(blamed()).isZero();
    }

    @Test
    void aRefusedReadByIdIsNoInvalidQuery() {
        scriptAll(Rpc.DOCUMENTS, 2, INVALID);

        assertThatThrownBy(() -> client.document(notes, author.id()))
                .isNotInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("nodes refuse");
    }

    @Test
    void twoRefusalsCountOnceNoOtherNodeAnswers() {
        devnet.node(0).fault(Fault.UNREACHABLE);
        List.of(1, 2).forEach(node -> devnet.node(node).script(Rpc.BALANCE, 100, INVALID));

        assertThatThrownBy(() -> client.balance(author.id())).hasMessageContaining("nodes refuse");
        assertThat(blamed()).isEqualTo(1);
    }

    @Test
    void aSilentNodeDelaysOnlyTheFirstRefusal() {
        client.latestBlock();
        devnet.node(0).fault(Fault.SILENT);
        DocumentQuery refused = DocumentQuery.of(notes).startAfter(author.id());
        Runnable ask =
                () -> assertThatThrownBy(() -> client.query(refused).count()).isInstanceOf(InvalidQueryException.class);

        assertThat(timed(ask)).isLessThan(Duration.ofSeconds(12));
        assertThat(timed(ask)).isLessThan(Duration.ofSeconds(1));
    }

    @Test
    void aSourceOfKeysThatLacksAClassLeavesAWritePending() {
        SignedTransition signed = prepare("hello");
        Network broken = devnet.network().withQuorumKeys((type, hash) -> {
            throw new NoClassDefFoundError("Vault");
        });
        try (PlatformClient sender =
                PlatformClient.builder(broken).time(devnet.time()).build()) {
            assertThat(sender.broadcastAndWait(signed)).isInstanceOf(Outcome.Pending.class);
        }
    }

    @Test
    void nodesThatRefuseWhatAnotherAnswersAreBlamed() {
        List.of(1, 2).forEach(node -> devnet.node(node).script(Rpc.BALANCE, 100, INVALID));

        for (int i = 0; i < 3; i++) {
            assertThat(client.balance(author.id())).isPresent();
        }
        assertThat(blamed()).isEqualTo(2);
    }

    @Test
    void bytesThatGatewaysRefuseAreRejectedWithTheirNonceOpen() {
        SignedTransition signed = prepare("hello");
        scriptAll(Rpc.BROADCAST, 100, INVALID);

        Outcome outcome = client.broadcastAndWait(signed);

        assertThat(outcome).isInstanceOf(Outcome.Rejected.class).asString().contains("no such thing");
        assertThat(outcome.isFinal()).isFalse();
        assertThat(devnet.chain().requests(Rpc.BROADCAST)).isEqualTo(3);
        assertThat(blamed()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"LATE", "DOWN"})
    void aMissingQuorumKeyIsWaitedForUntilTheDeadlineAndItsSourceIsNamed(KeySource source) {
        devnet.keySource(source);
        devnet.rotateQuorum();

        Duration took = timed(() -> assertThatThrownBy(client::latestBlock)
                .isInstanceOf(NodesUnavailableException.class)
                .hasMessageContainingAll("no fault of the nodes", "withQuorumKeys"));

        assertThat(took).isBetween(Duration.ofSeconds(60), Duration.ofSeconds(61));
        assertThat(devnet.chain().requests()).isLessThan(60);
        assertThat(blamed()).isZero();
    }

    @Test
    void aKeyThatComesLateServesTheCallThatWaited() {
        QuorumKeys keys = devnet.network().quorumKeys().orElseThrow();
        long listedAt = devnet.time().nanoTime() + Duration.ofSeconds(45).toNanos();
        Network late = devnet.network()
                .withQuorumKeys((type, hash) ->
                        keys.publicKey(type, hash).filter(any -> devnet.time().nanoTime() >= listedAt));
        try (PlatformClient waiting =
                PlatformClient.builder(late).time(devnet.time()).build()) {
            assertThat(timed(waiting::latestBlock)).isBetween(Duration.ofSeconds(45), Duration.ofSeconds(48));
        }
    }

    @Test
    void oneSilentNodeDoesNotUseUpAShortCall() {
        client = connect(builder -> builder.retryPolicy(RetryPolicy.defaults().withTimeout(Duration.ofSeconds(10))));
        devnet.node(0).fault(Fault.SILENT);

        for (int i = 0; i < 3; i++) {
            assertThat(client.documentCreate(note("n" + i), author)).isInstanceOf(Outcome.Committed.class);
        }
        assertThat(messages()).hasSize(3);
    }

    @Test
    void aNodeThatGotOnlyTheLastMomentOfACallIsNotBlamed() {
        client = connect(builder -> builder.retryPolicy(RetryPolicy.defaults().withTimeout(Duration.ofSeconds(21))));
        devnet.fault(Fault.SILENT, 1);

        assertThatThrownBy(client::latestBlock).isInstanceOf(NodesUnavailableException.class);
        assertThat(devnet.chain().requests()).isEqualTo(3);
        assertThat(blamed()).isEqualTo(2);
    }

    @Test
    void aClockThatIsBehindBlamesNoNode() {
        devnet.jumpClock(Duration.ofHours(-1));

        assertThatThrownBy(client::latestBlock).hasMessageContaining("this machine's clock");
        assertThat(blamed()).isZero();
    }

    @Test
    void errorsNameWhatTheyConcern() {
        Author wrongKey = new Author(author.id(), author(1).signer());
        assertThatThrownBy(() -> client.prepareDocumentCreate(note("a"), wrongKey))
                .isInstanceOf(SigningException.class)
                .hasMessageContaining("identity " + author.id());
        assertThatThrownBy(() -> client.prepareDocumentCreate(
                        note("a"), author, WriteOptions.defaults().withKeyId(77)))
                .hasMessageContainingAll("identity " + author.id(), "77");

        devnet.fault(Fault.UNREACHABLE, 1);
        assertThatThrownBy(() -> client.fetchContract(devnet.contract().id()))
                .hasMessageContaining("contract " + devnet.contract().id());
        assertThatThrownBy(() -> client.identity(author.id())).hasMessageContaining("identity " + author.id());
    }
}
