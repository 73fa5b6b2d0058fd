package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.testkit.junit.WithDevnet;
import org.junit.jupiter.api.Test;

/** The test kit as docs/testing.md shows it, with the real client. */
class TestKitUseTest {
    @Test
    @WithDevnet(faults = Fault.LOSE_REPLY, faultRate = 0.6)
    void aLostReplyPostsOnce(Devnet devnet, TestIdentity identity) {
        try (var client = PlatformClient.connect(devnet.network())) {
            DocumentType note = devnet.contract().documentType("note");
            Document hello = note.newDocument(identity.id(), Map.of("message", "hello"));

            Outcome outcome = client.documentCreate(hello, new Author(identity.id(), identity.signer()));

            assertThat(outcome).isInstanceOf(Outcome.Committed.class);
            assertThat(devnet.chain().documents(note)).hasSize(1);
            assertThat(devnet.chain().broadcasts()).hasSizeGreaterThan(1);
        }
    }

    @Test
    void aSeedReplaysWithTheRealClient() {
        assertThat(run(3)).isEqualTo(run(3)).isNotEqualTo(run(4));
    }

    private static List<Object> run(long seed) {
        try (Devnet devnet = Devnet.builder()
                        .seed(seed)
                        .virtualTime()
                        .fault(Fault.DROP, 0.3)
                        .start();
                var client = PlatformClient.builder(devnet.network())
                        .time(devnet.time())
                        .random(new Random(seed))
                        .build()) {
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            DocumentType note = devnet.contract().documentType("note");
            for (int i = 0; i < 10; i++) {
                client.documentCreate(note.newDocument(author.id(), Map.of("message", "note " + i)), author);
            }
            assertThat(devnet.chain().broadcasts()).hasSizeGreaterThan(10);
            return List.of(
                    devnet.chain().broadcasts(),
                    devnet.chain().executed(),
                    devnet.time().now());
        }
    }
}
