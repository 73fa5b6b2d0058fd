package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.TimeSource;
import org.evo4j.proto.WaitRequest;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;

class DevnetTest {
    @Test
    void theSameSeedReplaysExactly() {
        assertThat(story(7)).isEqualTo(story(7)).isNotEqualTo(story(8));
    }

    private static List<Object> story(long seed) {
        DevnetBuilder builder = Devnet.builder().seed(seed).protocol(13).virtualTime();
        Stream.of(Fault.values()).forEach(fault -> builder.fault(fault, 0.05));
        try (Wire wire = new Wire(builder)) {
            List<Object> story = new ArrayList<>(List.of(wire.devnet.toJson()));
            for (int i = 0; i < 30; i++) {
                SignedTransition note = wire.note(wire.nextNonce(wire.alice));
                story.add(wire.send(i % 3, note));
                try {
                    story.add(wire.await(i % 3, note));
                } catch (StatusRuntimeException e) {
                    story.add(e.getMessage());
                }
                story.add(wire.devnet.time().now());
            }
            assertThat(wire.chain.executedCount()).isBetween(10L, 29L);
            return story;
        }
    }

    @Test
    void virtualTimePassesOnlyAsFarAsACallOrASleepNeeds() throws InterruptedException {
        try (Wire wire =
                new Wire(Devnet.builder().blockTime(Duration.ofSeconds(2)).virtualTime())) {
            TimeSource time = wire.devnet.time();
            wire.commit(wire.note(1));
            assertThat(Duration.ofNanos(time.nanoTime())).hasSeconds(2);

            WaitRequest unknown = Wire.waitFor(wire.bob.id().bytes());
            assertThatThrownBy(() ->
                            wire.node(0).withDeadlineAfter(60, TimeUnit.SECONDS).waitForStateTransitionResult(unknown))
                    .hasMessageStartingWith("DEADLINE_EXCEEDED");
            assertThat(Duration.ofNanos(time.nanoTime())).isBetween(Duration.ofSeconds(55), Duration.ofSeconds(62));

            time.sleep(Duration.ofHours(1));
            assertThat(wire.chain.height()).isEqualTo(2 + 20);
            Instant before = time.now();
            wire.devnet.jumpClock(Duration.ofDays(-1));
            assertThat(time.now()).isEqualTo(before.minus(Duration.ofDays(1)));
        }
    }

    @Test
    void whileBlocksArePausedTransitionsSpreadAndWait() throws InterruptedException {
        try (Wire wire = Wire.virtual(14)) {
            wire.devnet.pauseBlocks();
            wire.send(0, wire.note(1));
            wire.devnet.time().sleep(Duration.ofMinutes(10));
            assertThat(wire.chain.height()).isEqualTo(1);
            assertThat(wire.devnet.nodes()).extracting(DevnetNode::mempoolSize).containsOnly(1);

            wire.devnet.resumeBlocks();
            wire.devnet.time().sleep(Duration.ofMillis(200));
            assertThat(wire.chain.executedCount()).isEqualTo(1);
        }
    }

    @Test
    void theRecordCanBeSwitchedOffWithoutBreakingWaits() {
        try (Wire wire = new Wire(Devnet.builder().historyLimit(0).virtualTime())) {
            wire.commit(wire.note(1));

            assertThat(wire.chain.executed()).isEmpty();
            assertThat(wire.chain.broadcasts()).isEmpty();
            assertThat(wire.chain.executedCount()).isEqualTo(1);
        }
    }

    @Test
    void aVirtualNetworkStartsNoThread() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (Devnet devnet = Devnet.builder().virtualTime().start()) {
            devnet.produceBlock();
            assertThat(before).containsAll(Thread.getAllStackTraces().keySet());
        }
    }

    @Test
    void onPortsItRunsInRealTimeAndClosingEndsItsThreads() {
        try (Wire wire = new Wire(Devnet.builder().port(0).blockTime(Duration.ofMillis(10)))) {
            SignedTransition note = wire.note(1);
            assertThat(wire.send(0, note)).isEqualTo("OK");
            assertThat(wire.await(1, note).hasProof()).isTrue();
            assertThat(Json.parse(wire.devnet.toJson()).asMap())
                    .containsKeys(
                            "addresses",
                            "webAddresses",
                            "quorumUrl",
                            "chainId",
                            "protocol",
                            "contractId",
                            "identities");
        }
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .noneMatch(name -> name.startsWith("evo4j-devnet") || name.startsWith("HTTP-Dispatcher"));
    }

    @Test
    void aTakenPortIsNamed() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> Devnet.builder().port(taken.getLocalPort()).start())
                    .isInstanceOf(Evo4jException.class)
                    .hasMessageContaining("127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    void badSettingsAreRefusedWithTheirRange() {
        assertThatThrownBy(() -> Devnet.builder().protocol(10)).hasMessage("the protocol is from 11 to 15, not 10");
        assertThatThrownBy(() -> Devnet.builder().fault(Fault.LAG, Double.NaN)).hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> Devnet.builder().port(0).virtualTime().start())
                .hasMessageContaining("in process only");
        assertThatThrownBy(() -> Fault.named("slow")).hasMessageContaining("lose-reply, drop");
    }
}
