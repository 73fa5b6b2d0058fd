package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.support.Contracts;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class IndexOnlyRulesTest {
    private final Wire wire = Wire.virtual(14, Contracts.LIKES);
    private final Identifier post = wire.commit(wire.create(wire.alice, "post", Map.of()));
    private final Map<String, Object> glad = Map.of("postId", post, "mood", "glad");

    @AfterEach
    void stop() {
        wire.close();
    }

    private SignedTransition delete(TestIdentity author, String type, Map<String, ?> values) {
        IndexOnlyDelete delete = new IndexOnlyDelete(
                DocumentTransition.of(
                        author.id(), wire.type(type), post, wire.nextNonce(author), new DocumentAction.Delete()),
                Value.of(values).asMap());
        return TransitionSigner.choose(
                        author.signer(),
                        List.of(author.publicKey()),
                        KeyRule.forDocuments(wire.type(type)),
                        Instant.EPOCH)
                .sign(delete, Bytes.EMPTY);
    }

    @Test
    void aPositionHoldsOneDocumentAndADeleteNeedsAllItsValues() {
        Map<String, Object> sad = Map.of("postId", post, "mood", "sad");
        wire.commit(wire.create(wire.bob, "like", glad));

        assertThat(wire.run(wire.create(wire.bob, "like", sad))).isEqualTo("paid 40105");
        assertThat(wire.run(delete(wire.bob, "like", sad))).isEqualTo("paid 40101");
        assertThat(wire.run(delete(wire.alice, "like", glad))).isEqualTo("paid 40101");
        assertThat(wire.run(delete(wire.bob, "like", Map.of("postId", post)))).isEqualTo("refused 10101");
        assertThat(wire.chain.documents(wire.type("like")))
                .singleElement()
                .extracting(Document::properties)
                .isEqualTo(glad);

        assertThat(wire.run(delete(wire.bob, "like", glad))).isEqualTo("ok");
        assertThat(wire.run(wire.create(wire.bob, "like", sad))).isEqualTo("ok");
    }

    @Test
    void aDeleteOfTheWrongFormIsRefusedAtBroadcast() {
        Identifier like = wire.commit(wire.create(wire.bob, "like", glad));
        wire.commit(wire.create(wire.bob, "visit", Map.of("room", "hall")));
        long time = wire.chain.block().time().toEpochMilli();

        assertThat(Stream.of(
                                wire.act(wire.bob, "like", like, new DocumentAction.Delete()),
                                wire.act(wire.bob, "like", like, Wire.replace(2, glad)),
                                delete(wire.alice, "post", Map.of()),
                                delete(wire.bob, "like", Map.of("postId", post, "mood", "glad", "$createdAt", time)),
                                delete(wire.bob, "visit", Map.of("room", "hall")))
                        .map(signed -> wire.send(0, signed)))
                .containsOnly("10404");
        assertThat(wire.run(delete(wire.bob, "visit", Map.of("room", "hall", "$createdAt", time - 1))))
                .isEqualTo("paid 40101");
        assertThat(wire.run(delete(wire.bob, "visit", Map.of("room", "hall", "$createdAt", time))))
                .isEqualTo("ok");
    }

    @Test
    void anUpgradeKeepsTheEntries() {
        wire.commit(wire.create(wire.bob, "like", glad));

        wire.devnet.upgradeTo(15);

        assertThat(wire.run(wire.create(wire.bob, "like", glad))).isEqualTo("paid 40105");
        assertThat(wire.run(delete(wire.bob, "like", glad))).isEqualTo("ok");
    }
}
