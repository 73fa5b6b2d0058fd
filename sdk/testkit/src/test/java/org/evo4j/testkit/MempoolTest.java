package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.evo4j.proto.TransitionStatusRequest;
import org.evo4j.proto.TransitionStatusResponse;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MempoolTest {
    @Test
    void aDuplicateIsInTheMempoolThenInTheChainThenANonceError() {
        try (Wire wire = Wire.virtual(14)) {
            SignedTransition note = wire.note(1);
            assertThat(wire.send(0, note)).isEqualTo("OK");
            assertThat(wire.send(0, note)).isEqualTo("ALREADY_EXISTS: state transition already in mempool");
            wire.devnet.produceBlock();
            assertThat(wire.send(1, note)).isEqualTo("ALREADY_EXISTS: state transition already in chain");
            wire.devnet.node(1).restart();
            assertThat(wire.send(1, note)).isEqualTo("40204");
            assertThat(wire.chain.executed())
                    .extracting(ChainRecord.Executed::transition)
                    .containsExactly(note);
            assertThat(wire.chain.broadcasts())
                    .extracting(ChainRecord.Broadcast::node)
                    .containsExactly(0, 0, 1, 1);
        }
    }

    @Test
    void aRivalForANonceIsDiscardedWithOkWhateverItPays() {
        try (Wire wire = Wire.virtual(14)) {
            SignedTransition first = wire.note(1);
            SignedTransition rival =
                    wire.alice.sign(Wire.with((DocumentTransition) wire.note(1).transition(), null, null, 50));
            wire.send(0, first);

            assertThat(wire.send(0, rival)).isEqualTo("OK");
            assertThat(wire.send(0, rival)).startsWith("INTERNAL: State Transition processing error");
            wire.devnet.produceBlock();
            assertThat(wire.chain.executed())
                    .extracting(ChainRecord.Executed::hash)
                    .containsExactly(first.hash());
        }
    }

    @Test
    void ofRivalsAtDifferentNodesTheProposersRuns() {
        try (Wire wire = Wire.virtual(14)) {
            List<SignedTransition> rivals = List.of(wire.note(1), wire.note(1), wire.note(1));
            IntStream.range(0, 3).forEach(node -> wire.send(node, rivals.get(node)));
            wire.devnet.produceBlock();

            assertThat(wire.chain.executed())
                    .extracting(ChainRecord.Executed::transition)
                    .containsExactly(rivals.get(2));
            assertThat(wire.devnet.nodes()).extracting(DevnetNode::mempoolSize).containsOnly(0);
        }
    }

    @Test
    void blocksAreOrderedByFeeIncreaseWhichRaisesTheFee() {
        try (Wire wire = Wire.virtual(14)) {
            wire.send(0, wire.note(1));
            wire.send(
                    0,
                    wire.alice.sign(Wire.with((DocumentTransition) wire.note(2).transition(), null, null, 10)));
            wire.devnet.produceBlock();

            List<ChainRecord.Executed> executed = wire.chain.executed();
            assertThat(executed).extracting(each -> each.transition().nonce()).containsExactly(2L, 1L);
            assertThat(executed.get(0).fee()).isGreaterThan(executed.get(1).fee());
            assertThat(wire.chain.balance(wire.alice.id()))
                    .isEqualTo(Devnet.STARTING_BALANCE
                            - executed.get(0).fee()
                            - executed.get(1).fee());
        }
    }

    @ParameterizedTest
    @CsvSource({"14, INTERNAL: State Transition processing error", "15, 40210"})
    void refusedBytesStayCachedAfterTheirCauseIsGone(int protocol, String answer) {
        try (Wire wire = Wire.virtual(protocol)) {
            SignedTransition note = wire.note(1);
            wire.devnet.setBalance(wire.alice.id(), 5);
            assertThat(wire.send(0, note)).isEqualTo("40210");
            wire.devnet.setBalance(wire.alice.id(), Devnet.STARTING_BALANCE);

            assertThat(wire.send(0, note)).startsWith(answer);
            assertThat(wire.send(1, note)).isEqualTo("OK");
            assertThat(wire.await(0, note).hasProof()).isTrue();
        }
    }

    @Test
    void whatABlockCannotChargeIsDroppedWithItsNonceUnused() {
        try (Wire wire = Wire.virtual(14)) {
            wire.devnet.setBalance(wire.alice.id(), 10_000_000);
            SignedTransition second = wire.note(2);
            assertThat(List.of(wire.send(0, wire.note(1)), wire.send(0, second)))
                    .containsOnly("OK");

            assertThat(wire.await(0, second).getError().getMessage()).isEqualTo("Timeout error: deadline has elapsed");
            assertThat(wire.provedNonce(0)).isEqualTo(1);
        }
    }

    @Test
    void anUpgradeEvictsCreatesWithOldIds() {
        try (Wire wire = Wire.virtual(13)) {
            SignedTransition note = wire.note(1);
            wire.send(0, note);
            wire.devnet.upgradeTo(14);
            wire.devnet.produceBlock();

            assertThat(wire.chain.executed()).isEmpty();
            assertThat(wire.send(0, note)).isEqualTo("10405");
            wire.commit(wire.note(1));
        }
    }

    @Test
    void bytesThatCannotRunAreRefusedAtOnce() {
        try (Wire wire = Wire.virtual(14)) {
            byte[] good = wire.note(1).toBytes();
            byte[] twoInABatch = good.clone();
            twoInABatch[34] = 2;

            assertThat(Wire.describe(wire.objection(0, new byte[0]))).endsWith("State Transition is not specified");
            assertThat(Wire.describe(wire.objection(0, new byte[20_481]))).contains("too large");
            assertThat(Wire.describe(wire.objection(0, Arrays.copyOf(good, 100))))
                    .isEqualTo("10002");
            assertThat(Wire.describe(wire.objection(0, Arrays.copyOf(good, good.length + 1))))
                    .isEqualTo("10002");
            assertThat(Wire.describe(wire.objection(0, twoInABatch))).isEqualTo("10412");
        }
    }

    @Test
    void theStatusLookupFollowsATransitionFromProtocol15() {
        try (Wire wire = Wire.virtual(14)) {
            SignedTransition note = wire.note(1);
            Supplier<TransitionStatusResponse.V0> status = () -> wire.node(0)
                    .getRecentStateTransitionStatus(TransitionStatusRequest.newBuilder()
                            .setV0(TransitionStatusRequest.V0.newBuilder().setHash(Wire.wire(note.hash())))
                            .build())
                    .getV0();
            assertThatThrownBy(status::get).hasMessageStartingWith("UNIMPLEMENTED");

            wire.devnet.upgradeTo(15);
            assertThat(status.get().hasUnknown()).isTrue();
            wire.send(0, note);
            assertThat(status.get().hasPending()).isTrue();
            wire.devnet.produceBlock();
            assertThat(status.get().getCommitted().getHeight()).isEqualTo(wire.chain.height());
        }
    }
}
