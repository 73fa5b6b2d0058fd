package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.query.DocumentQuery;
import org.evo4j.support.Contracts;
import org.junit.jupiter.api.Test;

/** Streams over arrays and indexOnly types, while their documents change. */
class IndexStreamTest extends Scene {
    private static final String TAGGED = """
            {"post": {"type": "object", "additionalProperties": false,
               "properties": {"tags": {"type": "array", "maxItems": 4, "items": {"type": "string", "maxLength": 9}, "position": 0}},
               "indices": [{"name": "byTag", "properties": [{"tags": "asc"}]}]}}""";

    private List<Document> tagged(int count) {
        DocumentType post = devnet.publish(DataContract.fromJson(TAGGED)).documentType("post");
        return devnet.insert(Collections.nCopies(count, post.newDocument(author.id(), Map.of("tags", List.of("a")))));
    }

    @Test
    void aDocumentThatMovesToALaterElementIsMetOnce() {
        List<Document> posts = tagged(2);

        assertThat(client.query(DocumentQuery.of(posts.get(0).type()).where("tags", "containsAny", List.of("a", "b")))
                        .map(post -> client.documentReplace(post.with("tags", List.of("b")), author)
                                .orElseThrow()
                                .documentId()))
                .containsExactlyInAnyOrder(posts.get(0).id(), posts.get(1).id());
    }

    @Test
    void aStreamGoesOnWhenItsCursorLosesTheElement() {
        List<Document> posts = tagged(150);
        List<Identifier> met = new ArrayList<>();

        client.query(DocumentQuery.of(posts.get(0).type()).where("tags", "contains", "a"))
                .forEach(post -> {
                    met.add(post.id());
                    if (met.size() == 100) {
                        client.documentReplace(post.with("tags", List.of("b")), author)
                                .orElseThrow();
                    }
                });

        assertThat(met)
                .containsExactlyInAnyOrderElementsOf(
                        posts.stream().map(Document::id).toList());
    }

    @Test
    void aStreamOfEntriesGoesOnWhenItsLastOneIsDeleted() {
        DocumentType visits =
                devnet.publish(DataContract.fromJson(Contracts.LIKES)).documentType("visit");
        List<String> rooms =
                IntStream.range(100, 250).mapToObj(Integer::toString).toList();
        devnet.insert(rooms.stream()
                .map(room -> visits.newDocument(author.id(), Map.of("room", room)))
                .toList());
        List<Object> met = new ArrayList<>();

        client.query(DocumentQuery.of(visits).where("$ownerId", "==", author.id()))
                .forEach(visit -> {
                    met.add(visit.get("room").orElseThrow());
                    if (met.size() == 100) {
                        client.documentDelete(visit, author).orElseThrow();
                    }
                });

        assertThat(met).isEqualTo(rooms);
    }
}
