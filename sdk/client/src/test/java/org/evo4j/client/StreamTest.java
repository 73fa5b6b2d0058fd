package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Rpc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams over documents that change as they are read. */
class StreamTest {
    private static final String ITEMS = """
        {"item": {"type": "object", "additionalProperties": false, "required": ["a", "b", "c", "$updatedAt"],
          "properties": {
            "a": {"type": "integer", "position": 0}, "b": {"type": "integer", "position": 1},
            "c": {"type": "integer", "position": 2}, "d": {"type": "integer", "position": 3}},
          "indices": [
            {"name": "ab", "properties": [{"a": "asc"}, {"b": "asc"}]},
            {"name": "c", "properties": [{"c": "asc"}]},
            {"name": "d", "properties": [{"d": "asc"}]},
            {"name": "owner", "properties": [{"$ownerId": "asc"}, {"c": "asc"}]},
            {"name": "update", "properties": [{"$updatedAt": "asc"}]}]}}\
        """;
    private static final int ROUNDS = Integer.getInteger("streams.rounds", 1);

    private record Case(DocumentQuery query, Predicate<Document> matches) {}

    private final Map<Identifier, Document> model = new HashMap<>();
    private Devnet devnet;
    private PlatformClient client;
    private DocumentType type;
    private Random random;

    private void start(int protocol, boolean prove, int count) {
        random = new Random(protocol + (prove ? 100 : 0));
        devnet = Devnet.builder()
                .protocol(protocol)
                .contract(ITEMS)
                .virtualTime()
                .start();
        ClientBuilder builder =
                PlatformClient.builder(devnet.network()).time(devnet.time()).random(new Random(1));
        client = (prove ? builder : builder.trustNodesWithoutProofs()).build();
        type = devnet.contract().documentType("item");
        for (int made = 0; made < count; made += 40) {
            store(IntStream.range(0, 40).mapToObj(i -> anyItem().build()).toList());
        }
    }

    @AfterEach
    void stop() {
        client.close();
        devnet.close();
    }

    private Document.Builder anyItem() {
        Map<String, Object> values = new HashMap<>(
                Map.of("a", random.nextInt(8) == 0 ? 0 : 1, "b", random.nextInt(30), "c", random.nextInt(9)));
        if (random.nextInt(6) > 0) {
            values.put("d", random.nextInt(50));
        }
        return Document.builder(
                        type, devnet.identity(random.nextInt(8) == 0 ? 1 : 0).id())
                .properties(values);
    }

    /** A document stored under an id in use replaces the earlier one, as an edit or a transfer does. */
    private void store(List<Document> documents) {
        devnet.insert(documents).forEach(stored -> model.put(stored.id(), stored));
    }

    private void delete(Identifier id) {
        Document document = model.remove(id);
        var owner = devnet.identity(document.ownerId().equals(devnet.identity(0).id()) ? 0 : 1);
        client.documentDelete(document, new Author(owner.id(), owner.signer())).orElseThrow();
    }

    private static long number(Document document, String field) {
        return document.get(field).map(value -> ((Number) value).longValue()).orElse(-1L);
    }

    private List<Case> cases() {
        DocumentQuery all = DocumentQuery.of(type);
        Identifier owner = devnet.identity(0).id();
        return List.of(
                new Case(all, any -> true),
                new Case(all.orderByDescending("$id"), any -> true),
                new Case(all.where("$updatedAt", ">", 0), any -> true),
                new Case(all.orderByDescending("$updatedAt"), any -> true),
                new Case(all.where("c", "between", List.of(1, 8)), item -> number(item, "c") >= 1),
                new Case(
                        all.where("c", "in", List.of(8, 0, 1, 2, 3, 5, 6, 7)).orderByDescending("c"),
                        item -> number(item, "c") != 4),
                new Case(all.orderBy("d"), any -> true),
                new Case(all.where("d", "<", 45).orderByDescending("d"), item -> number(item, "d") < 45),
                new Case(all.where("a", "==", 1), item -> number(item, "a") == 1),
                new Case(all.where("a", "==", 1).orderByDescending("b"), item -> number(item, "a") == 1),
                new Case(
                        all.where("a", "in", List.of(0, 1)).where("b", ">", 1).orderByDescending("b"),
                        item -> number(item, "b") > 1),
                new Case(all.orderBy("a").orderBy("b"), any -> true),
                new Case(
                        all.where("$ownerId", "==", owner).where("c", ">=", 0),
                        item -> item.ownerId().equals(owner)));
    }

    @ParameterizedTest
    @CsvSource({"11, false", "13, true", "14, false", "15, true"})
    void everyUntouchedDocumentIsMetOnceAndInOrder(int protocol, boolean prove) {
        start(protocol, prove, 240);
        for (int round = 0; round < ROUNDS; round++) {
            for (Case each : cases()) {
                try {
                    streamAmidChanges(each);
                } catch (InvalidQueryException e) {
                    // Old nodes cannot resume within one value of a field that branches and has another after it.
                    assertThat(protocol).as("%s", e).isLessThan(14);
                    assertThat(each.query().toString() + each.query().order()).containsAnyOf("a in", "field=a");
                    assertThat(e).hasMessageContaining("cannot resume");
                }
            }
            assertThat(client.nodes()).allMatch(node -> node.failures() == 0);
            store(IntStream.range(model.size(), 240)
                    .mapToObj(i -> anyItem().build())
                    .toList());
        }
    }

    private void streamAmidChanges(Case each) {
        List<Identifier> expected = ids(each.query());
        assertThat(expected)
                .as("%s", each.query())
                .containsExactlyInAnyOrderElementsOf(model.values().stream()
                        .filter(each.matches())
                        .map(Document::id)
                        .toList());
        DocumentQuery query = each.query();
        if (random.nextInt(3) == 0
                && query.conditions().stream()
                        .noneMatch(clause -> clause.field().equals("d"))) {
            int from = random.nextInt(20);
            boolean included = random.nextBoolean();
            query = included ? query.startAt(expected.get(from)) : query.startAfter(expected.get(from));
            expected = expected.subList(included ? from : from + 1, expected.size());
        }
        int limit = random.nextInt(4) == 0 ? 101 + random.nextInt(60) : Integer.MAX_VALUE;

        List<Identifier> met = new ArrayList<>();
        Set<Identifier> touched = new HashSet<>();
        client.query(query.limit(limit)).forEach(item -> {
            met.add(item.id());
            if (met.size() == 100 || met.size() == 199 || random.nextInt(150) == 0) {
                change(met, touched);
            }
        });

        assertThat(met).as("%s", query).doesNotHaveDuplicates().hasSizeLessThanOrEqualTo(limit);
        List<Identifier> due =
                expected.stream().filter(id -> !touched.contains(id)).toList();
        List<Identifier> got = met.stream().filter(id -> !touched.contains(id)).toList();
        assertThat(got)
                .as("%s %s", query, query.order())
                .isEqualTo(met.size() < limit ? due : due.subList(0, got.size()));
    }

    /** Changes the latest document, a few or a whole page, and some others anywhere. */
    private void change(List<Identifier> met, Set<Identifier> touched) {
        int latest = List.of(1, 15, 100).get(random.nextInt(3));
        List<Identifier> targets = new ArrayList<>(met.subList(Math.max(0, met.size() - latest), met.size()));
        List<Identifier> all = model.keySet().stream()
                .sorted(Comparator.comparing(Identifier::bytes))
                .toList();
        random.ints(3, 0, all.size()).forEach(i -> targets.add(all.get(i)));
        touched.addAll(targets);
        Identifier last = met.get(met.size() - 1);
        if (random.nextInt(3) == 0 && model.containsKey(last)) {
            delete(last);
        }
        List<Document> changed = targets.stream()
                .distinct()
                .filter(model::containsKey)
                .map(id -> anyItem().id(id).build())
                .toList();
        for (int from = 0; from < changed.size(); from += 30) {
            store(changed.subList(from, Math.min(from + 30, changed.size())));
        }
    }

    private List<Identifier> ids(DocumentQuery query) {
        return client.query(query).map(Document::id).toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 14})
    void editingEachDocumentEndsEvenAmongManyTies(int protocol) {
        start(protocol, false, 0);
        store(IntStream.range(0, 230).mapToObj(i -> anyItem().build()).toList());
        List<Identifier> met = new ArrayList<>();

        client.query(DocumentQuery.of(type).where("$updatedAt", ">", 0))
                .limit(500)
                .forEach(item -> {
                    met.add(item.id());
                    store(List.of(anyItem().id(item.id()).build()));
                });

        assertThat(met).containsExactlyInAnyOrderElementsOf(model.keySet());
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isLessThan(15);
    }

    @ParameterizedTest
    @CsvSource({"14, 0", "14, 2", "15, 0"})
    void aCursorThatLeavesTheQueryBlamesNoNode(int protocol, int newValue) {
        start(protocol, false, 240);
        DocumentQuery query = DocumentQuery.of(type).where("a", "==", 1);
        List<Identifier> expected = ids(query);
        List<Identifier> met = new ArrayList<>();

        client.query(query).forEach(item -> {
            met.add(item.id());
            if (met.size() == 100) {
                store(List.of(item.with("a", newValue)));
            }
        });

        assertThat(met).isEqualTo(expected);
        assertThat(client.nodes()).allMatch(node -> node.failures() == 0);
    }

    @Test
    void anOldNodeWhosePageNeverReachesTheCursorIsReplaced() {
        start(13, false, 240);
        DocumentQuery query = DocumentQuery.of(type).where("$updatedAt", ">", 0);
        List<Identifier> all = ids(query);
        devnet.node(0).fault(Fault.IGNORE_CURSOR);

        for (int i = 0; i < 3; i++) {
            assertThat(ids(query.startAfter(all.get(170)))).isEqualTo(all.subList(171, 240));
        }
        assertThat(client.nodes()).filteredOn(node -> node.failures() > 0).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"13, false", "14, false", "14, true"})
    void aNodeThatIgnoresTheCursorFails(int protocol, boolean prove) {
        start(protocol, prove, 240);
        DocumentQuery query = DocumentQuery.of(type).where("$updatedAt", ">", 0);
        List<Identifier> expected = ids(query);
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isEqualTo(3);

        devnet.node(0).fault(Fault.IGNORE_CURSOR);
        devnet.node(1).fault(Fault.IGNORE_CURSOR);
        assertThat(ids(query)).isEqualTo(expected);

        devnet.node(2).fault(Fault.IGNORE_CURSOR);
        List<Identifier> byId = expected.stream()
                .sorted(Comparator.comparing(Identifier::bytes))
                .toList();
        for (DocumentQuery resumed :
                List.of(query, DocumentQuery.of(type).startAfter(byId.get(150)).limit(5))) {
            assertThatThrownBy(() -> ids(resumed))
                    .isInstanceOf(NodesUnavailableException.class)
                    .hasMessageContaining(prove ? "proof" : "ignored the cursor");
        }
    }
}
