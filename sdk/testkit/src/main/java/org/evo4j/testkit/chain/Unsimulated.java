package org.evo4j.testkit.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.index.IndexEntries;
import org.evo4j.index.IndexKeys;
import org.evo4j.index.IndexOptions;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Says what a contract declares and the simulator does not do. */
public final class Unsimulated {
    private static final List<String> UNENFORCED = List.of(
            "immutable", "propertyConstraints", "deleteConstraints", "retractedWhen", "moderatorAbilities", "private");
    private static final List<String> UNENFORCED_IN_PROPERTIES =
            List.of("distinctFrom", "encryptedFor", "contractRequirements", "boundTo");

    private Unsimulated() {}

    /** One sentence for each thing, which starts with its place. */
    public static List<String> in(DataContract contract, State state) {
        List<String> found = new ArrayList<>();
        if (contract.config().moderated()) {
            found.add("config: there is no moderation, so nobody is banned and nothing is taken down");
        }
        for (DocumentType type : contract.documentTypes()) {
            Stream.of(keywords(type), indexes(type), references(type, state))
                    .flatMap(Function.identity())
                    .distinct()
                    .forEach(what -> found.add(Json.printable(type.name() + ": " + what)));
        }
        return List.copyOf(found);
    }

    /** Why the simulator does not keep an index, if it does not. */
    static Optional<String> about(DocumentType type, IndexOptions index) {
        if (index.bucketed()) {
            return Optional.of("has windows (timeRange or integerRange)");
        }
        for (String field : index.fields()) {
            PropertyType kind = type.property(field).map(Property::type).orElse(null);
            if (kind == null && !field.startsWith("$")) {
                return Optional.of("is on " + field + ", which is no property of its own");
            }
            PropertyType key = kind instanceof PropertyType.Array array ? array.items() : kind;
            if (key instanceof PropertyType.Struct || key instanceof PropertyType.Array) {
                return Optional.of("is on " + field + ", which has no key");
            }
            int place = index.terminal().indexOf(field);
            if (place >= 0
                    && place < index.terminal().size() - 1
                    && IndexKeys.size(type, field).isEmpty()) {
                return Optional.of("has " + field
                        + " ahead of its terminal's last field without a fixed size, which Platform refuses");
            }
        }
        return Optional.empty();
    }

    /** Whether documents of a type can be stored at all. */
    static boolean canStore(DocumentType type) {
        return !type.indexOnly()
                || IndexEntries.proofIndex(type)
                        .filter(index -> about(type, index).isEmpty())
                        .isPresent();
    }

    private static Stream<String> keywords(DocumentType type) {
        Stream<String> unenforced = Stream.concat(
                        UNENFORCED.stream()
                                .filter(keyword -> type.schema().get(keyword).isPresent()),
                        UNENFORCED_IN_PROPERTIES.stream().filter(keyword -> declares(type, keyword)))
                .map(keyword -> keyword + " is not enforced");
        return canStore(type)
                ? unenforced
                : Stream.concat(
                        unenforced,
                        Stream.of(
                                "it is indexOnly without an index that can prove a write, so every write is refused"));
    }

    private static boolean declares(DocumentType type, String keyword) {
        return declares(type.body(), keyword)
                || type.references().stream()
                        .flatMap(reference -> leaves(reference.declaration()))
                        .anyMatch(leaf -> leaf.get(keyword)
                                .or(() -> leaf.get("keyRequirements").flatMap(key -> key.get(keyword)))
                                .isPresent());
    }

    private static boolean declares(PropertyType.Struct struct, String keyword) {
        return struct.members().stream()
                .anyMatch(member -> member.schema()
                                .get("items")
                                .orElse(member.schema())
                                .get(keyword)
                                .isPresent()
                        || (member.type() instanceof PropertyType.Struct inner && declares(inner, keyword)));
    }

    private static Stream<String> indexes(DocumentType type) {
        return IndexOptions.of(type).stream()
                .flatMap(index -> about(type, index)
                        .map(reason -> reason + ", so it is neither kept nor enforced")
                        .or(() -> Optional.of("is counted, but cannot be read in the order of its ranking")
                                .filter(any -> IntStream.range(
                                                0, index.properties().size())
                                        .anyMatch(index::ranks)))
                        .map(what -> "index " + index.index().name() + " " + what)
                        .stream());
    }

    private static Stream<String> references(DocumentType type, State state) {
        return type.references().stream()
                .flatMap(reference -> leaves(reference.declaration())
                        .filter(leaf -> ReferencedDocuments.typeOf(state, type.contract(), leaf)
                                .isEmpty())
                        .flatMap(leaf -> leaf.get("documentType").flatMap(Value::asText).stream())
                        .map(name -> reference.path() + " refers to the type " + name
                                + ", which this network lacks, so no target is ever found"));
    }

    private static Stream<Value> leaves(Value declaration) {
        Optional<Value> operands = declaration.get("anyOf").or(() -> declaration.get("allOf"));
        return operands.isEmpty()
                ? Stream.of(declaration)
                : operands.get().asList().stream().flatMap(Unsimulated::leaves);
    }
}
