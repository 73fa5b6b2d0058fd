package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Target;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.proto.WaitResponse;
import org.evo4j.query.DocumentQuery;
import org.evo4j.support.Contracts;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.write.DocumentRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The contracts of yappr and Dash Forge, published and used as their users would, through faults. */
class FieldApplicationsTest {
    private static final WriteOptions COSTS = WriteOptions.defaults().withMaxActionFee(100_000_000);

    @TempDir
    Path folder;

    private Devnet devnet;
    private PlatformClient client;
    private Outbox outbox;
    private Author alice;
    private Author bob;
    private final Set<DocumentType> written = new HashSet<>();
    private int keys;

    private static String json(String name) {
        return Corpus.rows("field/recent").stream()
                .filter(row -> row.get("name").asString().equals(name))
                .findFirst()
                .orElseThrow()
                .get("json")
                .toString();
    }

    @AfterEach
    void stop() {
        if (outbox != null) {
            outbox.close();
            client.close();
            devnet.close();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 15})
    void everyTypeIsWrittenOnceAndReadBack(int protocol) {
        List<String> contracts = Stream.of("pollr", "social", "forge")
                .map(FieldApplicationsTest::json)
                .toList();
        devnet = Devnet.builder()
                .protocol(protocol)
                .blockTime(Duration.ofMillis(20))
                .start();
        Map.of(Fault.LOSE_REPLY, 0.3, Fault.WAIT_TIMEOUT, 0.1, Fault.LAG, 0.1, Fault.BAD_PROOF, 0.03)
                .forEach(devnet::fault);
        alice = new Author(devnet.identity(0).id(), devnet.identity(0).signer());
        bob = new Author(devnet.identity(1).id(), devnet.identity(1).signer());
        client = PlatformClient.connect(devnet.network());
        outbox = Outbox.builder(client)
                .sqlite(folder.resolve("outbox.db"))
                .author(alice)
                .author(bob)
                .open();
        List<DataContract> published = contracts.stream().map(this::publish).toList();

        usePolls(published.get(0));
        useSocial(published.get(1));
        useForge(published.get(2), contracts.get(2));

        assertThat(published.stream()
                        .flatMap(contract -> contract.documentTypes().stream())
                        .filter(type -> !written.contains(type))
                        .map(DocumentType::name))
                .containsExactly("repoKey");
        assertThat(devnet.chain().executed().stream().filter(ChainRecord.Executed::succeeded))
                .hasSize(keys - 1);
        assertThat(devnet.chain().notSimulated(published.get(0))).contains("vote: propertyConstraints is not enforced");
    }

    private void usePolls(DataContract pollr) {
        long end = devnet.time().now().plusSeconds(600).toEpochMilli();
        Document poll = create(
                pollr,
                "poll",
                alice,
                Map.of(
                        "question",
                        "Tea?",
                        "options",
                        List.of("yes", "no"),
                        "optionCount",
                        2,
                        "multiChoice",
                        false,
                        "endsAt",
                        end));
        Map<String, Object> ballot = Map.of(
                "pollId",
                poll.id(),
                "slot",
                0,
                "choice",
                1,
                "pollOptionCount",
                2,
                "pollMultiChoice",
                false,
                "pollEndsAt",
                end);
        create(pollr, "vote", alice, ballot);
        run(Write.replace(create(pollr, "vote", bob, ballot).with("choice", 0)));

        DocumentQuery votes = DocumentQuery.of(pollr.documentType("vote")).where("pollId", "==", poll.id());
        assertThat(client.count(votes)).isEqualTo(2);
        assertThat(client.groupBy(votes.where("choice", "in", List.of(0, 1)), "choice")
                        .count())
                .isEqualTo(Map.of(0L, 1L, 1L, 1L));
    }

    private void useSocial(DataContract social) {
        List<String> tags = List.of("java", "dash");
        Document post = create(
                social,
                "post",
                alice,
                Map.of("content", "Hello", "live", true, "tags", tags, "mentionedUserIds", List.of(bob.id())));
        create(social, "post", bob, Map.of("quotedPostId", post.id(), "quotedPostOwnerId", alice.id(), "live", true));
        create(social, "bookmark", bob, Map.of("postId", post.id()));
        create(social, "follow", bob, Map.of("followingId", alice.id()));
        create(social, "followRequest", bob, Map.of("targetId", alice.id()));
        DocumentType likes = social.documentType("like");
        Document like =
                likes.newDocument(bob.id(), Map.of("postId", post.id(), "tags", tags, "postAuthor", alice.id()));
        run(Write.create(like), Write.delete(Target.of(like)), Write.create(like));
        written.add(likes);

        DocumentQuery posts = DocumentQuery.of(post.type());
        assertThat(client.query(posts.where("live", "==", true).where("tags", "contains", "dash")))
                .containsExactly(post);
        assertThat(client.query(posts.where("mentionedUserIds", "contains", bob.id())))
                .containsExactly(post);
        assertThat(client.query(DocumentQuery.of(likes).where("postId", "==", post.id()))
                        .map(Document::ownerId))
                .containsExactly(bob.id());
        assertThat(Stream.of(
                                DocumentQuery.of(likes).where("postId", "==", post.id()),
                                DocumentQuery.of(likes).where("tags", "contains", "java"),
                                DocumentQuery.of(likes).where("postAuthor", "==", alice.id()),
                                posts.where("quotedPostId", "==", post.id()),
                                posts.where("live", "==", true).where("$ownerId", "==", bob.id()),
                                DocumentQuery.of(social.documentType("follow")).where("followingId", "==", alice.id()))
                        .map(client::count))
                .containsOnly(1L);
    }

    /** Only a maintainer may write a repoKey, and the abridged contract looks for those in a contract that has none. */
    private void useForge(DataContract forge, String json) {
        Identifier repo = forge.id();
        create(forge, "issue", bob, Map.of("repoId", repo, "title", "It rains", "tk", 0, "vis", "public"));
        create(forge, "profile", bob, Map.of("links", List.of("https://example.com/bob")));
        DocumentType follows = forge.documentType("follow");
        run(Write.create(follows.newDocument(bob.id(), Map.of("identityId", alice.id()))));
        written.add(follows);
        DocumentQuery followers = DocumentQuery.of(follows).where("identityId", "==", alice.id());
        assertThat(client.query(followers.orderBy("$ownerId")).map(Document::ownerId))
                .containsExactly(bob.id());
        assertThat(client.count(followers)).isEqualTo(1);
        assertThat(client.count(DocumentQuery.of(forge.documentType("issue")).where("repoId", "==", repo)))
                .isEqualTo(1);

        devnet.putKey(alice.id(), TestKey.of(9).as(9, Purpose.ENCRYPTION, SecurityLevel.MEDIUM));
        Map<String, Object> key = Map.of(
                "repoId",
                repo,
                "memberId",
                alice.id(),
                "epoch",
                1,
                "recipientKeyId",
                9,
                "senderKeyId",
                9,
                "wrapped",
                new byte[48]);
        assertThat(submit(Write.create(forge.documentType("repoKey").newDocument(alice.id(), key)))
                        .outcome()
                        .toString())
                .contains("40120");
        DataContract members = publish("""
                {"maintainer": {"type": "object", "additionalProperties": false, "required": ["repoId", "memberId"],
                  "properties": {"repoId": {"type": "identifier", "position": 0}, "memberId": {"type": "identifier", "position": 1}},
                  "indices": [{"name": "pair", "unique": true, "properties": [{"repoId": "asc"}, {"memberId": "asc"}]}]}}""");
        create(members, "maintainer", alice, Map.of("repoId", repo, "memberId", alice.id()));
        create(
                publish(json.replace(
                        devnet.nameContract().id().toString(), members.id().toString())),
                "repoKey",
                alice,
                key);
    }

    @Test
    void upstreamTakesOurTransitionsAndTheProofsOfTheirResults() {
        try (Peer upstream = Peer.start("native.mjs");
                JudgedNode node =
                        new JudgedNode(Devnet.builder().protocol(14).blockTime(Duration.ofMillis(20)), upstream);
                PlatformClient direct = PlatformClient.connect(node.devnet.network())) {
            DataContract social = node.devnet.publish(DataContract.fromJson(json("social")));
            DataContract forge = node.devnet.publish(DataContract.fromJson(json("forge")));
            DocumentType visits =
                    node.devnet.publish(DataContract.fromJson(Contracts.LIKES)).documentType("visit");
            Author author = new Author(
                    node.devnet.identity(1).id(), node.devnet.identity(1).signer());
            Identifier other = node.devnet.identity(0).id();
            Map<String, Object> tags = Map.of("tags", List.of("java", "dash"));
            Document post = node.devnet
                    .insert(List.of(social.documentType("post").newDocument(other, tags)))
                    .get(0);
            BiConsumer<DocumentType, DocumentRequest> judge =
                    (type, request) -> judge(node, upstream, type, direct.prepare(request, author, COSTS));

            judge.accept(post.type(), new DocumentRequest.Create(post.type().newDocument(author.id(), tags)));
            for (Document document : List.of(
                    social.documentType("like")
                            .newDocument(author.id(), Map.of("postId", post.id(), "postAuthor", other))
                            .edit(tags),
                    forge.documentType("follow").newDocument(author.id(), Map.of("identityId", other)),
                    visits.newDocument(author.id(), Map.of("room", "hall")))) {
                judge.accept(document.type(), new DocumentRequest.Create(document));
                judge.accept(
                        document.type(),
                        new DocumentRequest.Delete(
                                node.devnet.chain().documents(document.type()).get(0)));
            }
        }
    }

    private static void judge(JudgedNode node, Peer upstream, DocumentType type, SignedTransition signed) {
        String hex = Bytes.of(signed.toBytes()).toHex();
        WaitResponse.V0 result = node.run(signed);
        JsonNode decoded = upstream.call("reencode", Map.of("transition", hex));
        JsonNode verified = node.verify(
                "write",
                result.getProof(),
                Corpus.parse(Json.write(Map.of(
                        "contract", Bytes.of(type.contract().toBytes()).toHex(),
                        "transition", hex,
                        "timeMs", result.getMetadata().getTimeMs(),
                        "height", result.getMetadata().getHeight(),
                        "coreHeight", result.getMetadata().getCoreHeight()))));

        assertThat(decoded.get("hex").asString()).isEqualTo(hex);
        assertThat(verified.get("number").asString())
                .isEqualTo(Long.toString(node.devnet.chain().balance(signed.ownerId())));
    }

    private DataContract publish(String json) {
        return client.contract(run(Write.contractCreate(DataContract.fromJson(json), alice.id()))
                .transition()
                .contractId());
    }

    private Document create(DataContract contract, String name, Author author, Map<String, Object> values) {
        Document sent = contract.documentType(name).newDocument(author.id(), values);
        Document stored = client.document(
                        sent.type(), run(Write.create(sent).withOptions(COSTS)).documentId())
                .orElseThrow();
        assertThat(stored.properties()).isEqualTo(sent.properties());
        written.add(sent.type());
        return stored;
    }

    /** Submits all at once, and returns the last one's outcome. */
    private Outcome.Committed run(Write... writes) {
        List<Outcome.Committed> outcomes = Stream.of(writes).map(this::submit).toList().stream()
                .map(handle -> handle.outcome().orElseThrow())
                .toList();
        return outcomes.get(outcomes.size() - 1);
    }

    private WriteHandle submit(Write write) {
        return outbox.submit("write-" + keys++, write);
    }
}
