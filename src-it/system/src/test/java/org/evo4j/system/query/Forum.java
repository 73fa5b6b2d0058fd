package org.evo4j.system.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Read;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.document.Document;
import org.evo4j.index.IndexOptions;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Order;
import org.evo4j.testkit.Devnet;
import org.evo4j.value.Value;
import org.evo4j.verify.Verifier;

/**
 * A simulated network with seeded documents under every sort of index that counts, holds an array or holds the documents
 * themselves. It draws queries without regard to the rules, and answers them the slow way.
 */
final class Forum implements AutoCloseable {
    private static final List<String> WORDS = List.of("ash", "aspen", "birch", "elm", "oak");
    private static final int OWNERS = 4;

    final Devnet devnet;
    final ProtocolVersion protocol;
    final PlatformClient client;
    final Verifier verifier;
    final Random random = new Random(18);

    private final ManagedChannel channel;
    private final Map<DocumentType, List<Document>> documents = new HashMap<>();
    private final List<Document> posts;

    Forum(int version, int size) throws IOException {
        protocol = ProtocolVersion.of(version);
        try (InputStream in = Forum.class.getResourceAsStream("forum.json")) {
            devnet = Devnet.builder()
                    .protocol(version)
                    .nodes(1)
                    .identities(OWNERS)
                    .virtualTime()
                    .contract(DataContract.fromJson(new String(in.readAllBytes(), UTF_8)))
                    .start();
        }
        Network network = devnet.network();
        client = PlatformClient.builder(network).time(devnet.time()).build();
        channel = InProcessChannelBuilder.forName(network.addresses().get(0).getHost())
                .directExecutor()
                .build();
        verifier = new Verifier(
                network.chainId(), network.quorumType(), network.quorumKeys().orElseThrow());
        posts = insert("post", Stream.generate(() -> draw("post")).limit(size));
        insert(
                "like",
                posts.stream()
                        .limit(size / 3)
                        .flatMap(post ->
                                IntStream.range(0, random.nextInt(OWNERS + 1)).mapToObj(owner -> like(post, owner))));
        Set<Object> taken = new HashSet<>();
        insert(
                "seat",
                Stream.generate(() -> draw("seat"))
                        .limit(size)
                        .filter(seat -> taken.add(values(seat, List.of("$ownerId", "topic", "day", "score")))));
    }

    DocumentType type(String name) {
        return devnet.contract().documentType(name);
    }

    private List<Document> insert(String type, Stream<Document> drawn) {
        documents.put(type(type), devnet.insert(drawn.toList()));
        return documents.get(type(type));
    }

    private Document draw(String name) {
        Map<String, Object> values = new HashMap<>();
        for (Property property : type(name).properties()) {
            if (property.required() || random.nextInt(4) > 0) {
                values.put(
                        property.name(),
                        property.name().equals("tags")
                                ? Stream.generate(() -> value("tags"))
                                        .limit(random.nextInt(4))
                                        .distinct()
                                        .toList()
                                : value(property.name()));
            }
        }
        return type(name).newDocument((Identifier) value("$ownerId"), values);
    }

    private Document like(Document post, int owner) {
        Map<String, Object> values = new HashMap<>(post.properties());
        values.keySet().retainAll(List.of("tags", "topic", "day"));
        values.put("postId", post.id());
        return type("like").newDocument(devnet.identity(owner).id(), values);
    }

    private Object value(String field) {
        return switch (field) {
            case "$ownerId" -> devnet.identity(random.nextInt(OWNERS)).id();
            case "postId" -> posts.get(random.nextInt(posts.size() / 2)).id();
            case "day" -> random.nextInt(posts == null || random.nextBoolean() ? 300 : 3);
            case "score" -> random.nextInt(7) - 3;
            case "paid" -> random.nextInt(201);
            default -> WORDS.get(random.nextInt(WORDS.size()));
        };
    }

    /** Clauses and orders along some index: == first, then others, now and then with a gap. */
    DocumentQuery anyQuery(String name, boolean sorts) {
        List<IndexOptions> indexes = IndexOptions.of(type(name));
        List<String> fields = indexes.get(random.nextInt(indexes.size())).fields();
        List<Document> all = documents.get(type(name));
        Document model = all.get(random.nextInt(all.size()));
        int equal = random.nextInt(fields.size() + 1);
        int bound = Math.min(fields.size(), equal + List.of(0, 0, 1, 1, 1, 2).get(random.nextInt(6)));
        int sorted = sorts ? bound + random.nextInt(fields.size() - bound + 1) : bound;
        boolean ascending = random.nextBoolean();
        DocumentQuery query = DocumentQuery.of(type(name));
        for (int i = 0; i < sorted; i++) {
            String field = fields.get(i);
            Object value = field.equals("tags") || random.nextInt(6) == 0
                    ? value(field)
                    : Objects.requireNonNullElseGet(field(model, field), () -> value(field));
            boolean pins = i < equal ? random.nextInt(12) > 0 : random.nextInt(12) == 0;
            if (random.nextInt(15) > 0) {
                query = pins
                        ? query.where(field, field.equals("tags") ? "contains" : "==", value)
                        : i < bound ? several(query, field, value) : query;
                query = pins
                        ? query
                        : ascending == (random.nextInt(8) > 0) ? query.orderBy(field) : query.orderByDescending(field);
            }
        }
        return query;
    }

    private DocumentQuery several(DocumentQuery query, String field, Object value) {
        int choice = random.nextInt(8);
        if (choice < 3 || field.equals("tags")) {
            return query.where(
                    field, field.equals("tags") ? "containsAny" : "in", List.of(value, value(field), value(field)));
        } else if (choice == 3 && field.equals("day")) {
            return query.where(field, ">", random.nextInt(100)).where(field, "<=", 100 + random.nextInt(200));
        } else if (choice == 3 && value instanceof String) {
            return query.where(field, "startsWith", "as");
        }
        return query.where(field, List.of("<", "<=", ">", ">=").get(random.nextInt(4)), value);
    }

    TotalQuery anyTotal() {
        String name = List.of("post", "post", "like", "like", "seat").get(random.nextInt(5));
        DocumentQuery query = anyQuery(name, false);
        Measure measure = List.of(Measure.COUNT, Measure.COUNT, Measure.SUM, Measure.AVERAGE)
                .get(random.nextInt(4));
        List<Order> branching = query.order();
        return new TotalQuery(
                query,
                measure,
                measure.sums() ? (name.equals("like") ? "byPost" : "score") : "",
                branching.isEmpty() || random.nextBoolean()
                        ? Optional.empty()
                        : Optional.of(
                                branching.get(random.nextInt(branching.size())).field()));
    }

    /** The documents that meet the clauses, found by looking at each. */
    List<Document> matching(DocumentQuery query) {
        return documents.get(query.type()).stream()
                .filter(document ->
                        query.conditions().stream().allMatch(clause -> meets(field(document, clause.field()), clause)))
                .toList();
    }

    private static boolean meets(Object value, Condition clause) {
        List<Object> operands = clause.values().stream().map(Value::toJava).toList();
        return switch (clause.operator()) {
            case EQUAL, IN -> operands.contains(value);
            case CONTAINS, CONTAINS_ANY ->
                value instanceof List<?> elements && !Collections.disjoint(elements, operands);
            case STARTS_WITH -> value instanceof String text && text.startsWith((String) operands.get(0));
            case LESS -> compare(value, operands.get(0)) < 0;
            case LESS_OR_EQUAL -> compare(value, operands.get(0)) <= 0;
            case GREATER -> compare(value, operands.get(0)) > 0;
            case GREATER_OR_EQUAL -> compare(value, operands.get(0)) >= 0;
            default -> throw new AssertionError(clause);
        };
    }

    /** Absent values come first. */
    @SuppressWarnings("unchecked") // the values of one field have one type
    static int compare(Object a, Object b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : ((Comparable<Object>) a).compareTo(b);
    }

    static Object field(Document document, String name) {
        return name.equals("$ownerId") ? document.ownerId() : document.get(name).orElse(null);
    }

    static List<Object> values(Document document, List<String> fields) {
        return fields.stream().map(name -> field(document, name)).toList();
    }

    <T> Answer<T> ask(Read<T> read) {
        return read.call(channel, CallOptions.DEFAULT, protocol, true);
    }

    @Override
    public void close() {
        client.close();
        channel.shutdownNow();
        devnet.close();
    }
}
