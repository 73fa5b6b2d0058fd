package org.evo4j.system.query;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Read;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.testkit.Devnet;
import org.evo4j.value.Json;
import org.evo4j.verify.Verifier;

/** A simulated network with seeded documents under unique and plain indexes, and seeded queries that fit them. */
final class Shelf implements AutoCloseable {
    private static final List<String> WORDS = List.of("ash", "aspen", "birch", "elm", "oak");
    private static final String CONTRACT = """
            {"book": {"type": "object", "additionalProperties": false, "required": ["wood", "size", "tilt", "serial", "paid"],
              "properties": {
                "wood": {"type": "string", "maxLength": 9, "position": 0},
                "size": {"type": "integer", "minimum": 0, "maximum": 200, "position": 1},
                "tilt": {"type": "integer", "minimum": -9, "maximum": 9, "position": 2},
                "serial": {"type": "integer", "minimum": -999, "maximum": 999, "position": 3},
                "paid": {"type": "integer", "minimum": 0, "maximum": 200, "position": 5},
                "label": {"type": "string", "maxLength": 9, "position": 4}},
              "indices": [
                {"name": "three", "properties": [{"wood": "asc"}, {"size": "asc"}, {"tilt": "asc"}]},
                {"name": "one", "properties": [{"tilt": "asc"}]},
                {"name": "optional", "properties": [{"label": "asc"}]},
                {"name": "pair", "unique": true, "properties": [{"size": "asc"}, {"serial": "asc"}]},
                {"name": "triple", "unique": true, "properties": [{"tilt": "asc"}, {"wood": "asc"}, {"serial": "asc"}]},
                {"name": "sums", "properties": [{"paid": "asc"}], "summable": "paid", "rangeSummable": true},
                {"name": "serial", "unique": true, "properties": [{"serial": "asc"}]}]}}
            """;

    final Devnet devnet;
    final ProtocolVersion protocol;
    final ManagedChannel channel;
    final Verifier verifier;
    final DocumentType type;
    final List<Document> documents;
    final Random random = new Random(14);

    Shelf(int version, int size) {
        protocol = ProtocolVersion.of(version);
        DataContract contract = DataContract.builder()
                .documentSchemas(Json.parse(CONTRACT).asMap())
                .build();
        devnet = Devnet.builder()
                .protocol(version)
                .nodes(1)
                .virtualTime()
                .contract(contract)
                .start();
        Network network = devnet.network();
        channel = InProcessChannelBuilder.forName(network.addresses().get(0).getHost())
                .directExecutor()
                .build();
        verifier = new Verifier(
                network.chainId(), network.quorumType(), network.quorumKeys().orElseThrow());
        type = devnet.contract().documentType("book");
        documents = devnet.insert(IntStream.range(0, size).mapToObj(this::book).toList());
    }

    private Document book(int number) {
        Map<String, Object> fields = new HashMap<>(Map.of("serial", number - 20));
        Stream.of("wood", "size", "tilt", "paid").forEach(field -> fields.put(field, value(field)));
        fields.put("label", number % 4 == 0 ? null : value("label"));
        return type.newDocument(devnet.identity(0).id(), fields);
    }

    private Object value(String field) {
        return switch (field) {
            case "size" -> 50 * random.nextInt(4);
            case "paid" -> random.nextInt(9);
            case "tilt" -> random.nextInt(4) - 2;
            case "serial" -> random.nextInt(60) - 25;
            default -> WORDS.get(random.nextInt(WORDS.size()));
        };
    }

    /** Returns a query that the protocol allows: equal clauses on an index's first fields, then ranges, then orders. */
    DocumentQuery anyQuery() {
        while (true) {
            DocumentQuery query = DocumentQuery.of(type);
            List<String> fields =
                    type.indexes().get(Math.max(0, random.nextInt(9) - 2)).properties();
            int equal = random.nextInt(fields.size() + 1);
            int bound = equal + random.nextInt(fields.size() - equal + 1);
            int sorted = bound + random.nextInt(fields.size() - bound + 1);
            try {
                for (int i = 0; i < sorted; i++) {
                    String field = fields.get(i);
                    if (random.nextInt(12) == 0) {
                        continue;
                    }
                    query = i < equal
                            ? query.where(field, "==", value(field))
                            : i < bound ? range(query, field) : query;
                    query = i < equal
                            ? query
                            : random.nextBoolean() ? query.orderBy(field) : query.orderByDescending(field);
                }
                if (sorted == 0 && random.nextBoolean()) {
                    query = query.orderByDescending(DocumentQuery.ID);
                }
                QueryPlan.of(query, protocol);
                return query;
            } catch (InvalidQueryException notAllowed) {
                // Draws again.
            }
        }
    }

    private DocumentQuery range(DocumentQuery query, String field) {
        return switch (random.nextInt(8)) {
            case 0 -> query.where(field, "startsWith", "as");
            // The peer's binding types a number by its sign, and upstream cannot compare the two types.
            case 1 -> query.where(field, ">", notNegative(value(field))).where(field, "<=", notNegative(value(field)));
            case 2, 3, 4 -> query.where(field, "in", List.of(value(field), value(field), value(field)));
            default -> query.where(field, List.of("<", "<=", ">", ">=").get(random.nextInt(4)), value(field));
        };
    }

    private static Object notNegative(Object value) {
        return value instanceof Integer number ? (Object) Math.abs(number) : value;
    }

    <T> Answer<T> ask(Read<T> read, boolean prove) {
        return read.call(channel, CallOptions.DEFAULT, protocol, prove);
    }

    <T> T read(Read<T> read) {
        return ask(read, true).verify(verifier).value();
    }

    static List<Identifier> ids(List<Document> documents) {
        return documents.stream().map(Document::id).toList();
    }

    @Override
    public void close() {
        channel.shutdownNow();
        devnet.close();
    }
}
