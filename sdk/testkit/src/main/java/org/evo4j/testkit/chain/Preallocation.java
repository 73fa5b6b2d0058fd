package org.evo4j.testkit.chain;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Reference;
import org.evo4j.document.Document;
import org.evo4j.index.IndexOptions;

/** Makes, with a new document, the trees that the {@code indexOnly} documents which refer to it will need. */
final class Preallocation {
    private Preallocation() {}

    static State after(State before, Document target, ProtocolVersion protocol) {
        State state = before;
        for (DocumentType type : target.type().contract().documentTypes()) {
            for (Reference reference : type.indexOnly() ? type.references() : List.<Reference>of()) {
                if (ReferencedDocuments.typeOf(state, type.contract(), reference.declaration())
                                .equals(Optional.of(target.type()))
                        && reference.declaration().get("findBy").isEmpty()) {
                    state = preallocate(state, new IndexStore(type, protocol), fixedValues(reference, target));
                }
            }
        }
        return state;
    }

    private static State preallocate(State before, IndexStore store, Map<String, Object> values) {
        Map<String, Object> properties = new HashMap<>(values);
        properties.remove("$ownerId");
        Document sample = store.type().newDocument(DataContract.UNASSIGNED, nested(properties));
        State state = before;
        for (IndexOptions index : DocumentTrees.indexes(store.type())) {
            if (index.preallocated() && properties.keySet().containsAll(index.properties())) {
                state = store.preallocate(state, index, sample);
            }
        }
        return state;
    }

    /** The values that every document has which refers to the target. */
    private static Map<String, Object> fixedValues(Reference reference, Document target) {
        Map<String, Object> values = new HashMap<>(Map.of(reference.path(), target.id()));
        ReferencedDocuments.agreements(reference.declaration())
                .forEach((theirs, ours) ->
                        ReferencedDocuments.field(target, theirs).ifPresent(value -> values.put(ours, value)));
        return values;
    }

    private static Map<String, Object> nested(Map<String, Object> byPath) {
        Map<String, Object> members = new HashMap<>();
        Map<String, Map<String, Object>> objects = new HashMap<>();
        byPath.forEach((path, value) -> {
            int dot = path.indexOf('.');
            if (dot < 0) {
                members.put(path, value);
            } else {
                objects.computeIfAbsent(path.substring(0, dot), any -> new HashMap<>())
                        .put(path.substring(dot + 1), value);
            }
        });
        objects.forEach((name, inner) -> members.put(name, nested(inner)));
        return members;
    }
}
