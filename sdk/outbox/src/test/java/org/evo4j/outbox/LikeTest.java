package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.IntentCodec;
import org.evo4j.support.Contracts;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes of indexOnly documents through an outbox. */
class LikeTest extends OutboxScene {
    private DocumentType likes;
    private List<Identifier> posts;

    @Override
    void start(DevnetBuilder network) {
        super.start(network);
        DataContract contract = world.devnet.publish(DataContract.fromJson(Contracts.LIKES));
        likes = contract.documentType("like");
        posts = world
                .devnet
                .insert(Collections.nCopies(30, contract.documentType("post").newDocument(world.author.id(), Map.of())))
                .stream()
                .map(Document::id)
                .toList();
    }

    private Document like(int post, String mood) {
        return likes.newDocument(world.author.id(), Map.of("postId", posts.get(post), "mood", mood));
    }

    private Write unlike(int post, String mood) {
        return Write.delete(Target.of(like(post, mood)));
    }

    private Write undo(String key) {
        return Write.delete(Target.byKey(likes, world.author.id(), key));
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 15})
    void aLikeAnUnlikeAndALikeAgainKeepTheirOrderThroughFaultsAndCrashes(int protocol) {
        start(Devnet.builder().protocol(protocol));
        Map<String, Write> writes = new LinkedHashMap<>();
        for (int post = 0; post < posts.size(); post++) {
            writes.put("like" + post, Write.create(like(post, "glad")));
            writes.put("unlike" + post, post % 2 == 0 ? unlike(post, "glad") : undo("like" + post));
            writes.put("again" + post, Write.create(like(post, "sad")));
        }
        outbox.submitAll(writes);

        assertThat(writesPerBlockThroughTrouble(this::restart)).isGreaterThan(2);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(writes.size());
        assertThat(world.devnet.chain().executed()).hasSize(writes.size()).allMatch(ChainRecord.Executed::succeeded);
        assertThat(world.devnet.chain().documents(likes))
                .hasSize(posts.size())
                .allMatch(like -> like.get("mood").equals(Optional.of("sad")));
        assertThat(status("unlike0")
                        .outcome()
                        .orElseThrow()
                        .orElseThrow()
                        .receipt()
                        .orElseThrow()
                        .verify()
                        .verified())
                .isTrue();
    }

    @Test
    void whatTheStateRulesOutFailsWithoutAFeeAndHoldsUpNothing() {
        outbox.submit("early", unlike(0, "glad"));
        outbox.submit("like", Write.create(like(0, "glad")));
        outbox.submit(
                "twice",
                Write.create(like(0, "sad")).withOptions(WriteOptions.defaults().withoutReferenceChecks()));
        outbox.submit("of twice", undo("twice"));
        outbox.submit("other mood", unlike(0, "sad"));
        outbox.submit("unlike", undo("like"));

        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED).map(WriteStatus::key)).containsExactly("like", "unlike");
        assertThat(outbox.list(WriteState.FAILED).map(status -> status.problem().orElseThrow()))
                .satisfiesExactly(
                        early -> assertThat(early).contains("40101"),
                        twice -> assertThat(twice).contains("40105"),
                        ofTwice -> assertThat(ofTwice).contains("has not committed"),
                        otherMood -> assertThat(otherMood).contains("other values"));
        assertThat(world.devnet.chain().executed()).hasSize(2);
    }

    @Test
    void aDeleteThatCannotNameItsDocumentIsRefusedAtOnce() {
        DocumentType visits = likes.contract().documentType("visit");

        assertThatThrownBy(
                        () -> outbox.submit("by id", Write.delete(Target.byId(likes, world.author.id(), posts.get(0)))))
                .hasMessageContaining("not its id");
        assertThatThrownBy(() -> Write.delete(Target.byKey(visits, world.author.id(), "visit")))
                .hasMessageContaining("$createdAt");
    }

    @Test
    void aKeyStandsForOneSetOfValues() {
        outbox.submit("unlike", unlike(0, "glad"));
        outbox.submit("unlike", unlike(0, "glad"));

        assertThatThrownBy(() -> outbox.submit("unlike", unlike(0, "sad"))).isInstanceOf(KeyConflictException.class);
        assertThatThrownBy(() -> outbox.submit("unlike", unlike(1, "glad"))).isInstanceOf(KeyConflictException.class);
    }

    @Test
    void aLikeThatWasStoredWithoutItsPositionIsStillTheSameWriteAndRuns() throws SQLException {
        Write write = Write.create(like(0, "glad"));
        outbox.submit("like", write);
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file());
                PreparedStatement older = connection.prepareStatement(
                        "UPDATE evo4j_writes SET intent = ?, subject = 'key:like', document_id = NULL")) {
            older.setBytes(1, IntentCodec.encode(write.intent().withTarget(Optional.empty(), Optional.empty())));
            older.executeUpdate();
        }
        restart();

        outbox.submit("like", write);
        outbox.submit("unlike", undo("like"));
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(2);
    }

    @Test
    void anUnlikeThatCameSignedIsDelivered() {
        world.devnet.insert(List.of(like(0, "glad")));

        outbox.submit("unlike", Write.signed(app.client.prepareDocumentDelete(like(0, "glad"), world.author)));
        restart();
        world.drain(outbox);

        assertThat(state("unlike")).isEqualTo(WriteState.COMMITTED);
        assertThat(world.devnet.chain().documents(likes)).isEmpty();
    }
}
