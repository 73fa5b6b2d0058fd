package org.evo4j.client.quorum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.TimeSource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class QuorumServiceTest {
    private static final Bytes OLD = Bytes.fromHex("0001".repeat(16));
    private static final Bytes NEW = Bytes.fromHex("0002".repeat(16));
    private static final Bytes KEY = Bytes.fromHex("ab".repeat(48));

    @AutoClose
    private final FakeServer server = new FakeServer();

    private final ManualTime time = new ManualTime();
    private final QuorumService service = QuorumService.at(server.url(), time);

    private static final class ManualTime implements TimeSource {
        private long nanos = -5;

        @Override
        public Instant now() {
            return Instant.EPOCH;
        }

        @Override
        public long nanoTime() {
            return nanos;
        }

        @Override
        public void sleep(Duration duration) {
            nanos += duration.toNanos();
        }
    }

    private void list(Bytes current, Bytes previous) {
        String entry = "[{'quorum_hash':'zz','key':1},{'quorum_hash':'%s','key':'0x" + KEY + "','height':1}]";
        server.reply("/quorums", 200, "{'success':true,'data':" + entry.formatted(current) + "}");
        server.reply("/previous", 200, "{'success':true,'data':{'quorums':" + entry.formatted(previous) + "}}");
    }

    @Test
    void readsBothListsOnceAndSkipsDamagedEntries() {
        list(NEW, OLD);
        assertThat(server.requests).isEmpty();
        assertThat(service.publicKey(4, OLD)).contains(KEY);
        assertThat(service.publicKey(4, NEW)).contains(KEY);
        assertThat(server.requests).hasSize(2);
    }

    @Test
    void unknownQuorumRefreshesAtMostOnceASecondAndRetiredKeysGo() {
        list(OLD, OLD);
        for (int i = 0; i < 50; i++) {
            assertThat(service.publicKey(4, NEW)).isEmpty();
        }
        assertThat(server.requests).hasSize(2);

        list(NEW, NEW);
        time.sleep(Duration.ofSeconds(1));
        assertThat(service.publicKey(4, NEW)).contains(KEY);
        assertThat(service.publicKey(4, OLD)).isEmpty();
    }

    @Test
    void outageKeepsKnownKeysAndIsNamed() {
        list(OLD, OLD);
        service.publicKey(4, OLD);
        server.reply("/quorums", 503, "down");
        time.sleep(Duration.ofSeconds(1));
        assertThatThrownBy(() -> service.publicKey(4, NEW)).hasMessageContaining("/quorums with HTTP 503");
        assertThat(service.publicKey(4, OLD)).contains(KEY);

        list(NEW, OLD);
        time.sleep(Duration.ofSeconds(1));
        assertThat(service.publicKey(4, NEW)).contains(KEY);
    }

    @Test
    void listsOnlyUsableNodes() {
        String good = "'status':'ENABLED','versionCheck':'success'";
        server.reply("/masternodes", 200, """
                {'success':true,'data':[
                  {'address':'192.0.2.1:9999',GOOD},
                  {'address':'[2001:db8::1]:9999','platformHTTPPort':8443,GOOD},
                  {'address':'127.0.0.1:1','platformHTTPPort':2443,GOOD},
                  {'address':'not a host',GOOD}, {'address':'a/b:1',GOOD},
                  {'address':'192.0.2.4:9999','platformHTTPPort':99999,GOOD},
                  {'address':'192.0.2.2:9999','status':'POSE_BANNED','versionCheck':'success'},
                  {'address':'192.0.2.3:9999','status':'ENABLED','versionCheck':'fail'}]}
                """.replace("GOOD", good));
        assertThat(service.nodes(1443))
                .map(URI::toString)
                .containsExactly("https://192.0.2.1:1443", "https://[2001:db8::1]:8443", "http://127.0.0.1:2443");
    }

    @Test
    void badAnswersAreNamed() {
        Map.of(
                        "{'success':true,'data':[]}",
                        "lists no usable node",
                        "{'success':false,'data':[]}",
                        "reports a failure",
                        "<html>",
                        "without JSON",
                        " ".repeat(Endpoint.MAX_BODY + 1),
                        "exceeds")
                .forEach((body, problem) -> {
                    server.reply("/masternodes", 200, body);
                    assertThatThrownBy(() -> service.nodes(443))
                            .isInstanceOf(Evo4jException.class)
                            .hasMessageContaining(problem);
                });
    }

    @Test
    void anAnswerThatNeverEndsTimesOut() {
        QuorumService impatient = new QuorumService(server.url(), time, Duration.ofMillis(200));
        assertThatThrownBy(() -> impatient.publicKey(4, NEW)).hasMessageContaining("timed out");
    }

    @Test
    void aFullCommonPoolHoldsNothingUp() {
        Semaphore release = new Semaphore(0);
        int workers = ForkJoinPool.getCommonPoolParallelism();
        try {
            for (int i = 0; i < workers; i++) {
                ForkJoinPool.commonPool().execute(release::acquireUninterruptibly);
            }
            server.reply("/masternodes", 503, "");
            assertThatThrownBy(() -> service.nodes(443)).hasMessageContaining("HTTP 503");
            anAnswerThatNeverEndsTimesOut();
        } finally {
            release.release(workers);
        }
    }

    @Test
    void anInterruptIsKept() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> service.publicKey(4, NEW)).hasMessageContaining("interrupted");
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void plainHttpIsOnlyForLoopback() {
        for (String url : List.of("http://quorums.invalid", "http://127.0.0.1.invalid", "ftp://localhost")) {
            assertThatThrownBy(() -> QuorumService.at(URI.create(url), time)).hasMessageContaining("needs https");
        }
    }

    @Test
    void manyServicesShareTheirThreads() {
        list(NEW, OLD);
        service.publicKey(4, NEW);
        int before = Thread.activeCount();
        for (int i = 0; i < 200; i++) {
            assertThat(QuorumService.at(server.url(), time).publicKey(4, NEW)).isPresent();
        }
        assertThat(Thread.activeCount()).isLessThan(before + 20);
    }
}
