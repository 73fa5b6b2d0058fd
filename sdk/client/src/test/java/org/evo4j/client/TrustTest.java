package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.KeySource;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrustTest extends Scene {
    @ParameterizedTest
    @EnumSource(names = {"BAD_PROOF", "WRONG_ANSWER", "UNKNOWN_QUORUM"})
    void aFalseProofOfACommittedWriteIsNeverARefusal(Fault lie) {
        SignedTransition signed = prepare("hello");
        devnet.fault(lie, 1);
        assertThat(client.broadcastAndWait(signed)).isInstanceOf(Outcome.Pending.class);
        devnet.node(2).clearFaults();
        assertThat(client.waitForResponse(signed)).isInstanceOf(Outcome.Committed.class);
        assertThat(messages()).hasSize(1);
    }

    @Test
    void withOneHonestNodeNoOutcomeIsEverWrong() {
        List<Fault> faults = List.of(Fault.values());
        int committed = 0;
        for (int seed = 1; seed <= 25; seed++) {
            Random random = new Random(seed);
            start(network().nodes(5).seed(seed).protocol(11 + seed % 5));
            devnet.node(1).freeze();
            devnet.node(2).fault(Fault.SILENT, 0.5);
            devnet.nodes()
                    .subList(1, 5)
                    .forEach(node -> random.ints(4, 0, faults.size())
                            .forEach(i -> node.fault(faults.get(i), random.nextDouble())));
            PlatformClient patient = connect(builder -> builder.retryPolicy(
                    RetryPolicy.defaults().withMaxAttempts(100).withTimeout(Duration.ofMinutes(5))));
            List<Outcome> outcomes = new ArrayList<>();
            for (int i = 0; i < 6; i++) {
                outcomes.add(
                        patient.documentCreate(random.nextBoolean() ? inSlot("note " + i) : note("note " + i), author));
            }
            devnet.produceBlock();
            outcomes.addAll(outcomes.stream()
                    .map(Outcome::transition)
                    .map(patient::waitForResponse)
                    .toList());
            for (Outcome outcome : outcomes.stream().filter(Outcome::isFinal).toList()) {
                boolean exists = devnet.chain()
                        .document(notes, outcome.transition().documentId())
                        .isPresent();
                assertThat(outcome instanceof Outcome.Committed)
                        .as("seed %d: %s", seed, outcome)
                        .isEqualTo(exists);
                committed += exists ? 1 : 0;
            }
        }
        assertThat(committed).isGreaterThan(100);
    }

    @Test
    void aClientReadsItsOwnWritesPastLaggingNodes() {
        devnet.node(0).freeze();
        devnet.node(1).freeze();
        Identifier id =
                client.documentCreate(note("hello"), author).orElseThrow().documentId();
        for (int i = 0; i < 6; i++) {
            assertThat(client.document(notes, id)).isPresent();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-20, 20})
    void anAnswerFarFromTheClockIsRefused(int minutes) {
        devnet.jumpClock(Duration.ofMinutes(minutes));
        assertThatThrownBy(() -> client.balance(author.id()))
                .isInstanceOf(NodesUnavailableException.class)
                .hasMessageContaining("this machine's clock");
        assertThat(connect(builder -> builder.clockTolerance(Duration.ofHours(1)))
                        .balance(author.id()))
                .isPresent();
    }

    @ParameterizedTest
    @EnumSource(names = {"LATE", "DOWN"})
    void anUnknownQuorumIsNamedAndBansNoNode(KeySource source) {
        client.balance(author.id());
        devnet.keySource(source);
        devnet.rotateQuorum();
        assertThatThrownBy(() -> client.balance(author.id()))
                .isInstanceOf(NodesUnavailableException.class)
                .message()
                .containsPattern("quorum [0-9a-f]{64}");
        assertThat(client.nodes()).allMatch(NodeHealth::available);
        devnet.keySource(KeySource.CURRENT);
        assertThat(client.balance(author.id())).isPresent();
    }

    @Test
    void anotherChainsProofsAreRefused() {
        Network other = Network.of("another-chain", devnet.network().quorumType())
                .withAddresses(devnet.network().addresses());
        assertThatThrownBy(() -> PlatformClient.connect(other)).hasMessageContaining("no quorum keys");
        try (PlatformClient misled = PlatformClient.builder(
                        other.withQuorumKeys(devnet.network().quorumKeys().orElseThrow()))
                .time(devnet.time())
                .build()) {
            assertThatThrownBy(() -> misled.balance(author.id()))
                    .isInstanceOf(NodesUnavailableException.class)
                    .hasMessageContaining("another-chain");
        }
    }

    @Test
    void proofsAreOffOnlyOnRequest() {
        devnet.keySource(KeySource.DOWN);
        PlatformClient trusting = connect(ClientBuilder::trustNodesWithoutProofs);
        Outcome.Committed committed =
                trusting.documentCreate(note("hello"), author).orElseThrow();
        assertThat(committed.receipt()).isEmpty();
        assertThat(trusting.document(notes, committed.documentId())).isPresent();
        assertThat(trusting.documentDelete(notes, committed.documentId(), author))
                .isInstanceOf(Outcome.Committed.class);
        assertThatThrownBy(() -> client.balance(author.id())).isInstanceOf(NodesUnavailableException.class);
    }
}
