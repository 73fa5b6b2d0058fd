package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.draft.DraftTransition;
import org.evo4j.plan.ContractDelta;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Contract writes through the outbox, in the released form and as drafts. */
class ContractWriteTest {
    private static final Value SCHEMA = Json.parse("""
            {"type":"object","additionalProperties":false,"properties":{"text":{"type":"string","position":0}}}""");

    @TempDir
    Path folder;

    private Devnet devnet;
    private boolean drafts;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Timeout(120)
    void aCreateAndAnUpdateEachSurviveARestart(boolean useDrafts) {
        drafts = useDrafts;
        DevnetBuilder network = Devnet.builder().protocol(12).blockTime(Duration.ofMillis(20));
        try (Devnet started = (drafts ? network.draftContractTransitions() : network).start()) {
            devnet = started;
            Identifier owner = devnet.identity(0).id();
            SignedTransition create = deliver(
                    "create",
                    Write.contractCreate(
                            DataContract.builder()
                                    .documentSchema("note", SCHEMA)
                                    .build(),
                            owner));
            DataContract first = devnet.chain().contract(create.contractId()).orElseThrow();
            DataContract next = ContractDelta.builder(first)
                    .newDocumentType("tag", SCHEMA)
                    .build()
                    .applyTo(first);
            SignedTransition update = deliver("update", Write.contractUpdate(next, owner));

            assertThat(List.of(create, update))
                    .allMatch(signed -> signed.transition() instanceof DraftTransition == drafts);
            assertThat(devnet.chain().contract(first.id()).orElseThrow().sameContentAs(next))
                    .isTrue();
            assertThat(devnet.chain().executed()).hasSize(2);
        }
    }

    /** One process signs and sends; a second, which has no key, learns the outcome from the stored bytes. */
    private SignedTransition deliver(String key, Write write) {
        int sentBefore = devnet.chain().broadcasts().size();
        devnet.pauseBlocks();
        try (PlatformClient client = client();
                Outbox outbox = outbox(client)
                        .author(new Author(
                                devnet.identity(0).id(), devnet.identity(0).signer()))
                        .open()) {
            outbox.submit(key, write);
            while (devnet.chain().broadcasts().size() == sentBefore) {
                LockSupport.parkNanos(5_000_000);
                assertThat(Thread.currentThread().isInterrupted())
                        .as("timed out before the first send")
                        .isFalse();
            }
        }
        devnet.resumeBlocks();
        try (PlatformClient client = client();
                Outbox outbox = outbox(client).open()) {
            return outbox.handle(key).orElseThrow().outcome().orElseThrow().transition();
        }
    }

    private PlatformClient client() {
        ClientBuilder builder = PlatformClient.builder(devnet.network());
        return (drafts ? builder.draftContractTransitions() : builder).build();
    }

    private OutboxBuilder outbox(PlatformClient client) {
        return Outbox.builder(client).sqlite(folder.resolve("outbox.db"));
    }
}
