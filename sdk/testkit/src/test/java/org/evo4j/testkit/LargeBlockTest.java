package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proto.BlocksRequest;
import org.evo4j.proto.WholeBlock;
import org.evo4j.testkit.chain.State;
import org.junit.jupiter.api.Test;

class LargeBlockTest {
    private static final Identifier OWNER = Identifier.of(new byte[32]);
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final Cluster cluster = new Cluster(
            new Settings(1, ProtocolVersion.LATEST, 1, "chain", SECOND, SECOND, 0, false, 0, 0, true, false),
            block -> State.EMPTY);
    private final BlockReads reads = new BlockReads(cluster, cluster.nodes.get(0));

    private void appendBlockOf(int bytes) {
        BlockInfo info = cluster.ledger.next(cluster.timeline.now(), ProtocolVersion.LATEST);
        Included large =
                new Included(Bytes.of(new byte[bytes]), OWNER.bytes(), Optional.of(OWNER), info.height(), null, 1);
        cluster.ledger.append(new Block(info, State.EMPTY, List.of(large), new Quorum(0), 0, cluster.ledger.tip()));
    }

    private List<Long> page(long start) {
        BlocksRequest.Builder request = BlocksRequest.newBuilder();
        request.getV0Builder().setStartHeight(start).setCount(10);
        return reads.blocks(request.build(), Reply.honest()).getV0().getBlocksList().stream()
                .map(WholeBlock::getHeight)
                .toList();
    }

    @Test
    void answersStopAtFourMillionBytesButAPageAlwaysHoldsItsFirstBlock() {
        appendBlockOf(1_000);
        appendBlockOf(4_000_000);
        appendBlockOf(1_000);

        assertThat(page(1)).containsExactly(1L, 2L);
        assertThat(page(3)).containsExactly(3L);
        assertThatThrownBy(() -> reads.ofOwner(BlockWire.ownerRequest(3, OWNER.bytes(), true), Reply.honest()))
                .hasMessageStartingWith("FAILED_PRECONDITION");
    }
}
