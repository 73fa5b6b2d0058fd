package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ExpiryTest {
    private static final String STORIES = """
            {"story": {"type": "object", "additionalProperties": false, "ttl": 3600, "required": ["$createdAt"],
               "properties": {"slot": {"type": "integer", "minimum": 0, "maximum": 999, "position": 0}},
               "indices": [{"name": "slot", "unique": true, "properties": [{"slot": "asc"}]}]}}""";

    private final Wire wire = Wire.virtual(14, STORIES);
    private final DocumentType stories = wire.type("story");

    @AfterEach
    void stop() {
        wire.close();
    }

    /** No block comes meanwhile. */
    private void skip(Duration time) throws InterruptedException {
        wire.devnet.pauseBlocks();
        wire.devnet.time().sleep(time);
    }

    @Test
    void aDocumentGoesAnHourAfterItsCreateWhateverWasReplaced() throws InterruptedException {
        Identifier id = wire.commit(wire.create(wire.alice, "story", Map.of("slot", 1)));
        wire.devnet.time().sleep(Duration.ofMinutes(59));
        wire.commit(wire.act(wire.alice, "story", id, Wire.replace(2, Map.of("slot", 2))));

        skip(Duration.ofMinutes(1));
        wire.devnet.resumeBlocks();

        assertThat(wire.run(wire.act(wire.alice, "story", id, Wire.replace(3, Map.of()))))
                .isEqualTo("paid 40140");
        assertThat(wire.chain.documents(stories)).isEmpty();
        assertThat(wire.run(wire.create(wire.alice, "story", Map.of("slot", 2))))
                .isEqualTo("ok");
    }

    @Test
    void aBlockRemovesAtMost128() throws InterruptedException {
        wire.devnet.insert(IntStream.range(0, 130)
                .mapToObj(slot -> stories.newDocument(wire.alice.id(), Map.of("slot", slot)))
                .toList());
        skip(Duration.ofMinutes(61));

        wire.devnet.produceBlock();
        assertThat(wire.chain.documents(stories)).hasSize(2);
        wire.devnet.produceBlock();
        assertThat(wire.chain.documents(stories)).isEmpty();
    }
}
