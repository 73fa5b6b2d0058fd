package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.evo4j.Bytes;
import org.evo4j.block.ProvedTransition;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.proto.BlockEntry;
import org.evo4j.proto.Proof;
import org.evo4j.proto.SignedHeader;
import org.evo4j.proto.TransitionStatusResponse;
import org.evo4j.proto.WholeBlock;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The kit's blocks, judged by the verifier, which hashes them in its own way. */
class BlockProofTest {
    private final Wire wire = Wire.virtual(15);
    private final BlockWire node = new BlockWire(wire);
    private final Devnet devnet = wire.devnet;

    @AfterEach
    void close() {
        wire.close();
    }

    /** Alice's four notes, with Bob's paid failure in the middle. */
    private long mixedBlock() {
        SignedTransition failing = wire.act(wire.bob, "note", wire.bob.id(), new DocumentAction.Delete());
        return node.mine(wire.note(1), wire.note(2), failing, wire.note(3), wire.note(4));
    }

    @Test
    void bothCallsProveWhatRanWithItsCodeAndFee() {
        long height = mixedBlock();
        List<ProvedTransition> ran = node.executed(height);
        assertThat(ran).extracting(ProvedTransition::code).containsExactly(0, 0, 40101, 0, 0);
        LongStream.range(0, 10).forEach(i -> devnet.produceBlock());

        assertThat(node.whole(height)).isEqualTo(ran);
        assertThat(node.owned(height, wire.alice.id())).containsExactly(ran.get(0), ran.get(1), ran.get(3), ran.get(4));
        assertThat(node.owned(height, wire.bob.id())).containsExactly(ran.get(2));
        assertThat(node.owned(height, devnet.contract().id())).isEmpty();
        assertThat(node.whole(1)).isEmpty();
    }

    @Test
    void eachHeaderNamesTheOneBeforeAndStateProofsNameTheSameBlock() {
        mixedBlock();
        devnet.setBalance(wire.bob.id(), 5);
        devnet.rotateQuorum();
        List<SignedHeader> chain = node.askBlocks(1, 10, true).getV0().getBlocksList().stream()
                .map(WholeBlock::getProof)
                .toList();

        assertThat(chain).hasSize(4);
        for (int i = 1; i < chain.size(); i++) {
            assertThat(chain.get(i).getHeader().getPrevious())
                    .isEqualTo(chain.get(i - 1).getId());
        }
        Proof ofState = wire.askNonce(0).getProof();
        assertThat(ofState.getSignature()).isEqualTo(chain.get(3).getSignature());
        assertThat(ofState.getBlockIdHash())
                .isEqualTo(BlockHashes.of(chain.get(3).getId()));
    }

    @Test
    void withoutProveThereAreNeitherPathsNorSignatures() {
        long height = mixedBlock();
        var owned = node.askOwner(height, wire.bob.id().bytes(), false).getV0();
        assertThat(owned.hasProof()).isFalse();
        assertThat(owned.getEntriesList()).singleElement().returns(false, BlockEntry::hasPaths);
        assertThat(node.askBlocks(height, 1, false).getV0().getBlocks(0))
                .returns(false, WholeBlock::hasProof)
                .returns(5, WholeBlock::getEntriesCount);
    }

    @Test
    void badRequestsAndMissingBlocksAreRefused() {
        Bytes alice = wire.alice.id().bytes();
        List.<Runnable>of(
                        () -> node.askOwner(0, alice, true),
                        () -> node.askOwner(-1, alice, true),
                        () -> node.askOwner(1, Bytes.of(new byte[31]), true),
                        () -> node.askBlocks(0, 1, true),
                        () -> node.askBlocks(1, 0, true),
                        () -> node.askBlocks(1, 11, true))
                .forEach(call -> assertThatThrownBy(call::run).hasMessageStartingWith("INVALID_ARGUMENT"));
        assertThatThrownBy(() -> node.askOwner(2, alice, true)).hasMessageStartingWith("NOT_FOUND");
        assertThatThrownBy(() -> node.askBlocks(2, 1, true)).hasMessageStartingWith("NOT_FOUND");
    }

    @Test
    void aNodeThatIsBehindHasOnlyItsOwnBlocks() {
        devnet.node(0).freeze();
        long height = mixedBlock();
        assertThatThrownBy(() -> node.whole(height)).hasMessageStartingWith("NOT_FOUND");
        assertThat(node.askBlocks(1, 10, false).getV0().getBlocksCount()).isOne();

        devnet.node(0).clearFaults().fault(Fault.LAG);
        assertThatThrownBy(() -> node.owned(height, wire.bob.id())).hasMessageStartingWith("NOT_FOUND");
    }

    @Test
    void blocksFromBeforeAnUpgradeAreServedAfterIt() {
        try (Wire old = Wire.virtual(13)) {
            BlockWire asked = new BlockWire(old);
            long height = asked.mine(old.note(1));
            assertThatThrownBy(() -> asked.whole(height)).hasMessageStartingWith("UNIMPLEMENTED");
            assertThatThrownBy(() -> asked.owned(height, old.alice.id())).hasMessageStartingWith("UNIMPLEMENTED");

            old.devnet.upgradeTo(15);
            assertThat(asked.owned(height, old.alice.id())).hasSize(1).isEqualTo(asked.executed(height));
        }
    }

    @Test
    void aNodeServesThirtyPagesAnHourAndOwnersWithoutLimit() throws InterruptedException {
        LongStream.range(0, 30).forEach(i -> node.askBlocks(1, 1, false));
        StatusRuntimeException refused =
                catchThrowableOfType(StatusRuntimeException.class, () -> node.askBlocks(1, 1, false));
        assertThat(refused).hasMessageStartingWith("RESOURCE_EXHAUSTED");
        assertThat(Wire.trailer(refused, "ratelimit-reset")).isEqualTo("3600");
        assertThat(node.askOwner(1, wire.bob.id().bytes(), false).hasV0()).isTrue();

        devnet.time().sleep(Duration.ofHours(1));
        assertThat(node.askBlocks(1, 10, false).getV0().getBlocksCount()).isEqualTo(10);
    }

    @Test
    void aRetiredQuorumsBlocksNoLongerVerify() {
        long height = mixedBlock();
        devnet.rotateQuorum();
        assertThat(node.whole(height)).hasSize(5);

        devnet.retireQuorums();
        BlockWire newcomer = new BlockWire(wire);
        assertThatThrownBy(() -> newcomer.whole(height)).isInstanceOf(UnknownQuorumException.class);
        assertThat(newcomer.whole(wire.chain.height())).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"FORGED_PATH", "OTHER_RESULT", "BAD_PROOF", "WRONG_ANSWER"})
    void aLieIsCaughtInAFullBlockAndInABlockOfOne(Fault lie) {
        List<Long> heights = List.of(mixedBlock(), node.mine(wire.note(5)));
        devnet.node(0).fault(lie);
        for (long height : heights) {
            for (int attempt = 0; attempt < 3; attempt++) {
                assertThatThrownBy(() -> node.owned(height, wire.alice.id())).isInstanceOf(InvalidProofException.class);
            }
            if (lie.touches(Rpc.BLOCKS)) {
                assertThatThrownBy(() -> node.whole(height)).isInstanceOf(InvalidProofException.class);
            }
        }
    }

    @Test
    void anIncompleteListShowsOnlyInAWholeBlock() {
        long height = mixedBlock();
        devnet.node(0).fault(Fault.INCOMPLETE_LIST);
        assertThat(node.owned(height, wire.alice.id())).hasSize(3).isSubsetOf(node.executed(height));
        assertThatThrownBy(() -> node.whole(height)).isInstanceOf(InvalidProofException.class);

        devnet.node(0).clearFaults().fault(Fault.UNKNOWN_QUORUM);
        assertThatThrownBy(() -> node.whole(height)).isInstanceOf(UnknownQuorumException.class);
    }

    @Test
    void theStatusLookupCanBeFalseIgnorantOrMissing() {
        SignedTransition note = wire.note(1);
        long height = node.mine(note);
        TransitionStatusResponse.Committed truth = node.status(note).getCommitted();
        assertThat(truth.getHeight()).isEqualTo(height);

        devnet.node(0).fault(Fault.FALSE_ERROR);
        assertThat(LongStream.range(0, 20).mapToObj(i -> node.status(note).getCommitted()))
                .doesNotContain(truth)
                .anyMatch(TransitionStatusResponse.Committed::hasError)
                .anyMatch(claimed -> claimed.getHeight() != height);

        devnet.node(0).clearFaults().fault(Fault.NO_INDEX);
        assertThat(node.status(note).hasUnknown()).isTrue();
        assertThat(wire.await(0, note).hasProof()).isTrue();

        devnet.node(0).clearFaults().fault(Fault.NO_BLOCK_PROOFS);
        List.<Runnable>of(() -> node.status(note), () -> node.whole(height), () -> node.owned(height, wire.alice.id()))
                .forEach(call -> assertThatThrownBy(call::run).hasMessageStartingWith("UNIMPLEMENTED"));
    }
}
