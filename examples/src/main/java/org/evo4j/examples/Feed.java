package org.evo4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Target;
import org.evo4j.outbox.Write;
import org.evo4j.query.DocumentQuery;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;

/** A small feed with posts, tags, likes and counts, on a network that loses half its replies. */
public final class Feed {
    /** A like is indexOnly: it is stored as its index entry and nothing else, so each identity likes a post at most once. */
    private static final String CONTRACT = """
            {"post": {
               "type": "object", "additionalProperties": false, "canBeDeleted": false, "documentsCountable": true,
               "properties": {
                 "text": {"type": "string", "maxLength": 280, "position": 0},
                 "tags": {"type": "array", "maxItems": 4, "items": {"type": "string", "maxLength": 20}, "position": 1}},
               "required": ["text", "$createdAt"],
               "indices": [{"name": "byTag", "properties": [{"tags": "asc"}, {"$createdAt": "asc"}], "rangeCountable": true}]},
             "like": {
               "type": "object", "additionalProperties": false, "indexOnly": true, "documentsMutable": false,
               "properties": {
                 "postId": {"type": "identifier", "position": 0, "refersTo": {"type": "permanentDocument", "documentType": "post"}}},
               "required": ["postId"],
               "indices": [{"name": "byPost", "properties": [{"postId": "asc"}], "countable": true}]}}""";

    private Feed() {}

    public static void main(String[] args) throws IOException {
        Path file = Files.createTempDirectory("evo4j").resolve("outbox.db");
        try (Devnet devnet = Devnet.builder()
                        .contract(CONTRACT)
                        .fault(Fault.LOSE_REPLY, 0.5)
                        .start();
                PlatformClient client = PlatformClient.connect(devnet.network())) {
            Author alice =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            Author bob = new Author(devnet.identity(1).id(), devnet.identity(1).signer());
            DocumentType post = client.documentType(devnet.contract().id(), "post");
            DocumentType like = client.documentType(devnet.contract().id(), "like");

            try (Outbox outbox = Outbox.builder(client)
                    .sqlite(file)
                    .author(alice)
                    .author(bob)
                    .open()) {
                Identifier first = publish(
                        outbox, post.newDocument(alice.id(), Map.of("text", "Hello", "tags", List.of("java", "dash"))));
                publish(outbox, post.newDocument(alice.id(), Map.of("text", "Proofs", "tags", List.of("dash"))));

                // Bob changes his mind twice. The outbox keeps the order of the writes to one like.
                Document bobs = like.newDocument(bob.id(), Map.of("postId", first));
                Map<String, Write> clicks = new LinkedHashMap<>();
                clicks.put("click-1", Write.create(bobs));
                clicks.put("click-2", Write.delete(Target.of(bobs)));
                clicks.put("click-3", Write.create(bobs));
                clicks.put("click-4", Write.create(like.newDocument(alice.id(), Map.of("postId", first))));
                outbox.submitAll(clicks).forEach(click -> click.outcome().orElseThrow());
            }
            show(client, post, like);
        }
        Files.delete(file);
        Files.delete(file.getParent());
    }

    private static Identifier publish(Outbox outbox, Document post) {
        return outbox.submit("post-" + post.get("text").orElseThrow(), Write.create(post))
                .outcome()
                .orElseThrow()
                .documentId();
    }

    /** Each count is one request, however many documents it covers. */
    private static void show(PlatformClient client, DocumentType post, DocumentType like) {
        DocumentQuery tagged = DocumentQuery.of(post).where("tags", "contains", "dash");
        List<Document> newest =
                client.query(tagged.orderByDescending("$createdAt").limit(20)).toList();
        var likes = client.groupBy(
                        DocumentQuery.of(like)
                                .where(
                                        "postId",
                                        "in",
                                        newest.stream().map(Document::id).toList()),
                        "postId")
                .count();

        System.out.println(client.count(tagged) + " of " + client.count(DocumentQuery.of(post)) + " posts have #dash");
        for (Document each : newest) {
            System.out.println(each.get("text").orElseThrow() + ": " + likes.get(each.id()) + " likes");
        }
    }
}
