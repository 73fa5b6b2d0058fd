package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.proto.WaitResponse;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FaultTest {
    private final Wire wire = Wire.virtual(13);
    private final DevnetNode node = wire.devnet.node(0);
    private final SignedTransition note = wire.note(1);

    @AfterEach
    void close() {
        wire.close();
    }

    @ParameterizedTest
    @CsvSource({
        "lose-reply, false, 1",
        "drop, true, 0",
        "drop-and-cache, true, 0",
        "alter-hash, true, 1",
        "refuse-and-relay, false, 1",
        "false-error, false, 0",
        "throttle, false, 0",
        "unreachable, false, 0",
        "silent, false, 0"
    })
    void aBroadcastsAnswerSaysLittleAboutItsFate(String fault, boolean acknowledged, int documents) {
        node.fault(Fault.named(fault));

        assertThat(wire.send(0, note).equals("OK")).isEqualTo(acknowledged);
        wire.devnet.produceBlock();
        assertThat(wire.chain.documents(wire.type("note"))).hasSize(documents);
        assertThat(wire.chain.broadcasts()).containsExactly(new ChainRecord.Broadcast(0, Bytes.of(note.toBytes())));
    }

    @Test
    void bytesThatRanUnderAnotherHashAreNeverFoundByTheirOwn() {
        node.script(Rpc.BROADCAST, Reply.fault(Fault.ALTER_HASH));

        assertThat(wire.run(note)).isEqualTo("dropped");
        assertThat(wire.chain.executed().get(0).transition()).isEqualTo(note);
        assertThat(wire.send(0, note)).isEqualTo("40204");
    }

    @Test
    void theCacheCanHoldLoseOrBlurAHash() {
        node.script(
                Rpc.BROADCAST,
                Reply.fault(Fault.DROP_AND_CACHE),
                Reply.honest(),
                Reply.fault(Fault.VAGUE_DUPLICATE),
                Reply.fault(Fault.FORGET));
        wire.send(0, note);

        assertThat(wire.send(0, note)).contains("processing error");
        assertThat(wire.objection(0, note.toBytes())).hasMessageEndingWith("tx already exists in cache");
        wire.commit(note);
    }

    @Test
    void everyDuplicateAnswerCanBeScripted() {
        Stream.of(DuplicateAnswer.values()).forEach(answer -> node.script(Rpc.BROADCAST, Reply.duplicate(answer)));

        assertThat(Stream.of(DuplicateAnswer.values()).map(answer -> wire.send(0, note)))
                .doesNotHaveDuplicates()
                .contains("-32603", "-32000", "ALREADY_EXISTS: tx already exists in cache");
        assertThat(node.mempoolSize()).isZero();
    }

    @Test
    void aScriptedErrorComesByEitherPathIntactOrGarbled() {
        ConsensusError error = ConsensusError.of(ErrorKind.BALANCE_IS_NOT_ENOUGH, 1, 2);
        node.script(Rpc.BROADCAST, Reply.error(error), Reply.garbledError(error).afterAccepting());
        node.script(Rpc.WAIT, 2, Reply.error(error));

        StatusRuntimeException intact = wire.objection(0, note.toBytes());
        assertThat(intact.getStatus().getCode()).isEqualTo(Status.Code.FAILED_PRECONDITION);
        assertThat(Wire.detail(intact)).isEqualTo(error);
        StatusRuntimeException garbled = wire.objection(0, note.toBytes());
        assertThat(Wire.describe(garbled)).isEqualTo("30000");
        assertThatThrownBy(() -> Wire.detail(garbled)).isInstanceOf(DecodeException.class);

        assertThat(wire.await(0, note).getError().getData().toByteArray()).isEqualTo(error.toBytes());
        assertThat(wire.await(0, note).getError().getCode()).isEqualTo(30000);
        assertThat(wire.await(0, note).hasProof()).isTrue();
        assertThatThrownBy(() -> node.script(Rpc.BALANCE, Reply.error(error)))
                .hasMessageContaining("means nothing for BALANCE");
    }

    @Test
    void aWaitCanHideASuccess() {
        wire.commit(note);
        node.script(
                Rpc.WAIT, Reply.fault(Fault.WAIT_TIMEOUT), Reply.fault(Fault.FALSE_ERROR), Reply.fault(Fault.NO_PROOF));

        assertThat(wire.await(0, note).getError().getCode()).isEqualTo(13);
        assertThat(wire.await(0, note).getError().getCode()).isGreaterThan(10_000);
        assertThat(wire.await(0, note).getResultCase()).isEqualTo(WaitResponse.V0.ResultCase.RESULT_NOT_SET);
    }

    @Test
    void aLaggingOrFrozenNodeProvesAnOldState() {
        wire.devnet.node(1).freeze();
        wire.devnet.node(2).fault(Fault.LAG);
        wire.commit(note);

        assertThat(List.of(wire.provedNonce(0), wire.provedNonce(1), wire.provedNonce(2)))
                .containsExactly(1L, 0L, 0L);
        assertThat(wire.await(1, note).getError().getCode()).isEqualTo(13);
        wire.devnet.clearFaults();
        assertThat(List.of(wire.provedNonce(1), wire.provedNonce(2))).containsOnly(1L);
    }

    @ParameterizedTest
    @EnumSource(names = {"BAD_PROOF", "WRONG_ANSWER", "UNKNOWN_QUORUM"})
    void aSpoiledProofNeverVerifies(Fault fault) {
        wire.commit(note);
        node.fault(fault);

        for (int i = 0; i < 20; i++) {
            assertThatThrownBy(() -> wire.provedNonce(0)).isInstanceOf(Evo4jException.class);
        }
    }

    @Test
    void aNewQuorumIsUnknownUntilTheKeySourceCatchesUp() {
        wire.devnet.keySource(KeySource.LATE);
        assertThat(wire.provedNonce(0)).isZero();
        wire.devnet.rotateQuorum();

        assertThatThrownBy(() -> wire.provedNonce(0)).isInstanceOf(UnknownQuorumException.class);
        wire.devnet.keySource(KeySource.DOWN);
        assertThatThrownBy(() -> wire.provedNonce(0)).hasMessageContaining("is down");
        wire.devnet.keySource(KeySource.CURRENT);
        assertThat(wire.provedNonce(0)).isZero();
    }

    @Test
    void theRateLimitIsPerNodeAndMinute() throws InterruptedException {
        try (Wire limited = new Wire(Devnet.builder().rateLimit(2).virtualTime())) {
            limited.askNonce(0);
            limited.devnet.time().sleep(Duration.ofSeconds(20));
            limited.askNonce(0);

            StatusRuntimeException refusal =
                    catchThrowableOfType(StatusRuntimeException.class, () -> limited.askNonce(0));
            assertThat(refusal.getStatus().getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
            assertThat(Wire.trailer(refusal, "ratelimit-reset")).isEqualTo("40");
            limited.askNonce(1);
            limited.devnet.time().sleep(Duration.ofSeconds(40));
            limited.askNonce(0);
            assertThat(limited.chain.requests(Rpc.CONTRACT_NONCE)).isEqualTo(5);
        }
    }
}
