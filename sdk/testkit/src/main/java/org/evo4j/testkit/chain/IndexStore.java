package org.evo4j.testkit.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.index.IndexEntries;
import org.evo4j.index.IndexKeys;
import org.evo4j.index.IndexOptions;
import org.evo4j.testkit.merk.Stored;

/** The index entries of one type's documents: references to stored documents, the items of {@code indexOnly} ones, and counters. */
record IndexStore(DocumentType type, ProtocolVersion protocol) {

    private record Place(IndexOptions index, List<Bytes> path) {}

    /** Makes the trees that exist before any document does. */
    State makeTrees(State before) {
        State state = before;
        for (IndexOptions index : DocumentTrees.indexes(type)) {
            Bytes first = index.properties().isEmpty()
                    ? IndexEntries.flatLevel(index)
                    : DrivePaths.name(index.properties().get(0));
            state = state.putIfAbsent(
                    State.under(DocumentTrees.root(type), first), trees().at(index, DocumentTrees.DEPTH));
        }
        return state;
    }

    /** Files a document. {@code entry} gives what stands for it in an index, with the number that this adds up. */
    State add(State before, Document document, Function<OptionalLong, Stored> entry) {
        State state = before;
        for (Place place : places(document)) {
            state = place.index().counterOf().isPresent()
                    ? count(state, place, 1)
                    : put(
                            state,
                            place,
                            entry.apply(amount(document, place.index().summed())));
        }
        return state;
    }

    State remove(State before, Document document) {
        State state = before;
        for (Place place : places(document)) {
            state = place.index().counterOf().isPresent() ? count(state, place, -1) : remove(state, place);
        }
        return state;
    }

    /** Makes the empty trees, or the counter, that documents with these values will need in an index. */
    State preallocate(State before, IndexOptions index, Document sample) {
        State state = before;
        for (List<Bytes> keys : keys(index, index.properties(), sample)) {
            boolean counter = index.counterOf().isPresent();
            Place place = new Place(
                    index,
                    counter
                            ? path(index.properties(), keys)
                            : State.under(path(index.properties(), keys), DrivePaths.MAIN));
            if (state.grove().get(place.path()) == null) {
                state = put(
                        state,
                        place,
                        counter
                                ? new Stored.Sum(0)
                                : trees().at(index, place.path().size() - 1));
            }
        }
        return state;
    }

    /** What is at each of a document's places that holds an entry, by index. A place that is free gives nothing. */
    List<Map.Entry<Index, Optional<Bytes>>> holders(State state, Document document) {
        return places(document).stream()
                .filter(place -> place.index().counterOf().isEmpty())
                .map(place -> Map.entry(place.index().index(), state.grove().item(place.path())))
                .toList();
    }

    /** The stored documents with these keys for the properties, which must be all those of an index. */
    List<Bytes> find(State state, List<String> properties, List<Bytes> keys) {
        List<Bytes> path = State.under(path(properties, keys), DrivePaths.MAIN);
        return state.grove()
                .item(path)
                .map(List::of)
                .orElseGet(() -> state.grove().items(PathQuery.of(path, Query.all(true))));
    }

    static OptionalLong amount(Document document, Optional<String> summed) {
        return summed.flatMap(document::get).orElse(null) instanceof Number number
                ? OptionalLong.of(number.longValue())
                : OptionalLong.empty();
    }

    private State count(State state, Place place, int change) {
        long count = state.sum(place.path()) + change;
        return count == 0 && !place.index().preallocated()
                ? remove(state, place)
                : put(state, place, new Stored.Sum(count));
    }

    private State put(State state, Place place, Stored value) {
        return state.put(place.path(), value, position -> trees().at(place.index(), position));
    }

    private static State remove(State state, Place place) {
        return state.remove(
                place.path(), place.index().preallocated() ? place.path().size() - 1 : DocumentTrees.DEPTH + 1);
    }

    private List<Place> places(Document document) {
        List<Place> places = new ArrayList<>();
        for (IndexOptions index : DocumentTrees.indexes(type)) {
            keys(index, index.fields(), document)
                    .forEach(keys -> places.add(new Place(index, path(index, keys, document))));
        }
        return places;
    }

    private List<Bytes> path(IndexOptions index, List<Bytes> keys, Document document) {
        if (index.counterOf().isPresent()) {
            return path(index.properties(), keys);
        }
        if (type.indexOnly()) {
            return IndexEntries.of(type).path(index, keys);
        }
        List<Bytes> members = State.under(path(index.properties(), keys), DrivePaths.MAIN);
        // Documents that lack a value never collide, even in a unique index.
        return index.index().unique() && !keys.contains(Bytes.EMPTY)
                ? members
                : State.under(members, document.id().bytes());
    }

    /** The keys under which an index files a document: no list if it leaves that out, and one for each element of an array. */
    private List<List<Bytes>> keys(IndexOptions index, List<String> fields, Document document) {
        if (index.skipped().stream()
                .anyMatch(field -> !field.startsWith("$") && document.get(field).isEmpty())) {
            return List.of();
        }
        List<List<Bytes>> all = List.of(List.of());
        for (String field : fields) {
            List<Bytes> choices = IndexKeys.all(document, field, protocol);
            all = all.stream()
                    .flatMap(start -> choices.stream().distinct().map(key -> State.under(start, key)))
                    .toList();
        }
        return all.stream()
                .filter(keys -> index.index().nullSearchable() || !keys.stream().allMatch(Bytes.EMPTY::equals))
                .toList();
    }

    private List<Bytes> path(List<String> properties, List<Bytes> keys) {
        return DrivePaths.index(type.contract().id(), type.name(), properties, keys);
    }

    private DocumentTrees trees() {
        return new DocumentTrees(type, protocol);
    }
}
