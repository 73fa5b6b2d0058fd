package org.evo4j.testkit.chain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.index.IndexKeys;
import org.evo4j.proof.BlockInfo;
import org.evo4j.value.Value;

/** Finds the document that a reference of one written document means, and holds it to the reference's conditions. */
record ReferencedDocuments(State state, Document written, BlockInfo block) {
    private static final int BAD_PREIMAGE = 10423;
    private static final int MISMATCH = 40127;
    private static final int TOO_YOUNG = 40142;

    /** The type that a declaration names, if it names one that the chain has. */
    static Optional<DocumentType> typeOf(State state, DataContract declaring, Value declaration) {
        Object named = PropertyValues.convert(
                PropertyType.Scalar.IDENTIFIER, declaration.get("contractId").orElse(null));
        Optional<DataContract> holder = named instanceof Identifier other && !other.equals(declaring.id())
                ? state.contract(other)
                : Optional.of(declaring);
        return declaration
                .get("documentType")
                .flatMap(Value::asText)
                .flatMap(name -> holder.filter(found -> found.documentSchemas().containsKey(name))
                        .map(found -> found.documentType(name)));
    }

    /** The fields of the target that must equal one of the written document, each with that one's name. */
    static Map<String, String> agreements(Value declaration) {
        Map<String, String> pairs = new LinkedHashMap<>();
        members(declaration, "where")
                .forEach((theirs, ours) -> pairs.put(theirs, ours.asText().orElse("")));
        return pairs;
    }

    /** Whether the target is found by a hash of what the write reveals. */
    static boolean revealsCommitment(Value declaration) {
        return members(declaration, "findBy").values().stream()
                .anyMatch(source -> source.get("function").isPresent());
    }

    /** The fields of the written document that a declaration reads, beside the reference's own value. */
    static Stream<String> fieldsRead(Value declaration) {
        return Stream.of("where", "findBy")
                .flatMap(keyword -> members(declaration, keyword).values().stream())
                .flatMap(source -> source.asText().stream());
    }

    static Optional<Object> field(Document document, String name) {
        return name.startsWith("$") ? Optional.ofNullable(document.toMap().get(name)) : document.get(name);
    }

    /** Returns the target, or nothing if there is none. One that breaks a condition is refused. */
    Optional<Document> find(Value declaration, Object value, String path) {
        Optional<Document> found = typeOf(state, written.type().contract(), declaration)
                .flatMap(type -> lookUp(new DocumentStore(type, block.protocol()), declaration, value));
        found.ifPresent(target -> check(declaration, target, path));
        Optional<String> list = declaration.get("inList").flatMap(Value::asText);
        return found.filter(target -> list.isEmpty()
                || (target.get(list.get()).orElse(null) instanceof List<?> items && items.contains(value)));
    }

    private Optional<Document> lookUp(DocumentStore store, Value declaration, Object value) {
        Map<String, Value> sources = members(declaration, "findBy");
        if (sources.isEmpty() || sources.containsKey("$id")) {
            Object id = sources.isEmpty()
                    ? value
                    : source(requireNonNull(sources.get("$id")), value).orElse(null);
            return id instanceof Identifier known ? store.get(state, known) : Optional.empty();
        }
        return store.type().indexes().stream()
                .filter(index ->
                        index.unique() && Set.copyOf(index.properties()).equals(sources.keySet()))
                .map(Index::properties)
                .flatMap(properties -> store
                        .indexedBy(
                                state,
                                properties,
                                properties.stream()
                                        .map(name -> IndexKeys.of(
                                                store.type(),
                                                name,
                                                Value.of(source(requireNonNull(sources.get(name)), value)
                                                        .orElse(null)),
                                                block.protocol()))
                                        .toList())
                        .stream())
                .findFirst();
    }

    private Optional<Object> source(Value source, Object own) {
        if (source.get("function").isEmpty()) {
            return source.get("const")
                    .flatMap(Value::asText)
                    .map(Object.class::cast)
                    .or(() -> source.asText()
                            .flatMap(name -> name.equals(".") ? Optional.of(own) : field(written, name)));
        }
        ByteWriter joined = new ByteWriter();
        for (Value param : source.get("params").map(Value::asList).orElse(List.of())) {
            joined.raw(bytes(source(param, own)
                    .orElseThrow(() -> Refusal.byCode(
                            Refusal.Stage.EARLY,
                            BAD_PREIMAGE,
                            "the document lacks " + param.toJava() + ", which a reference hashes"))));
        }
        return Optional.of(Bytes.of(Hashes.doubleSha256(joined.toArray())));
    }

    private void check(Value declaration, Document target, String path) {
        agreements(declaration).forEach((theirs, ours) -> {
            if (!field(target, theirs).equals(field(written, ours))) {
                throw Refusal.byCode(
                        Refusal.Stage.LATE,
                        MISMATCH,
                        ours + " must equal " + theirs + " of the document that " + path + " refers to");
            }
        });
        long age = block.height()
                - target.timestamp(Timestamp.CREATED_AT_BLOCK_HEIGHT).orElse(0);
        if (declaration
                .get("minimumAgeBlocks")
                .flatMap(Value::asInteger)
                .filter(least -> age < least.longValue())
                .isPresent()) {
            throw Refusal.byCode(
                    Refusal.Stage.LATE,
                    TOO_YOUNG,
                    "the document that " + path + " refers to is only " + age + " blocks old");
        }
    }

    private static Bytes bytes(Object value) {
        if (value instanceof Identifier id) {
            return id.bytes();
        }
        return value instanceof Bytes bytes ? bytes : Bytes.of(value.toString().getBytes(UTF_8));
    }

    private static Map<String, Value> members(Value declaration, String keyword) {
        return declaration.get(keyword).map(Value::asMap).orElse(Map.of());
    }
}
