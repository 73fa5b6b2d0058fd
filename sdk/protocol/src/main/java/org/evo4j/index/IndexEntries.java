package org.evo4j.index;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.Timestamp;
import org.evo4j.grove.DrivePaths;
import org.evo4j.query.DocumentQuery;
import org.evo4j.value.Value;

/**
 * How the documents of an {@code indexOnly} type are stored. Each is an entry in every index: a path of its values, and
 * there an item of a hash of all values, the commitment, and then the type's payload.
 */
public final class IndexEntries {
    public static final String CREATED_AT = "$createdAt";

    /** Such types are no older than the present form of keys. */
    static final ProtocolVersion KEYS = ProtocolVersion.LATEST;

    private static final String OWNER = "$ownerId";
    private static final int COMMITMENT_SIZE = 32;

    private final DocumentType type;
    private final List<String> payload;
    private final List<String> leaves = new ArrayList<>();
    private final IndexOptions proofIndex;
    private final boolean timed;

    private IndexEntries(DocumentType type) {
        this.type = type;
        payload = IndexOptions.names(type.schema().get("entryPayload")).stream()
                .sorted(ByteWriter.KEY_ORDER)
                .toList();
        collectLeaves(type.body());
        leaves.sort(ByteWriter.KEY_ORDER);
        proofIndex = proofIndex(type)
                .orElseThrow(() -> new DecodeException(type
                        + " is indexOnly, but has no index that holds each of its documents once and without a time"));
        List<IndexOptions> byTime = IndexOptions.of(type).stream()
                .filter(index -> index.properties().contains(CREATED_AT))
                .toList();
        timed = type.requires(CREATED_AT)
                && (byTime.isEmpty()
                        || !byTime.stream()
                                .allMatch(
                                        index -> IndexOptions.flag(index.index().schema(), "outlivesDelete")));
    }

    public static IndexEntries of(DocumentType type) {
        return type.derived(IndexEntries.class, IndexEntries::new);
    }

    /** The index whose entry proves a write. Nodes accept no such type without one. */
    public static Optional<IndexOptions> proofIndex(DocumentType type) {
        return IndexOptions.of(type).stream()
                .filter(index -> index.fields().contains(OWNER)
                        && !index.properties().contains(CREATED_AT)
                        && index.skipped().isEmpty()
                        && index.array().isEmpty()
                        && index.counterOf().isEmpty())
                .findFirst();
    }

    /** Whether the commitment covers the time of the create, so that a delete must name that. */
    public boolean isTimed() {
        return timed;
    }

    /** The document that the values of a create or a delete describe. */
    public Document document(Identifier ownerId, Map<String, Value> values) {
        Map<String, Value> properties = new LinkedHashMap<>(values);
        Value time = properties.remove(CREATED_AT);
        Document.Builder document =
                Document.builder(type, ownerId).properties(PropertyValues.convertSigned(type.body(), properties));
        Optional.ofNullable(time)
                .flatMap(Value::asInteger)
                .ifPresent(ms -> document.timestamp(Timestamp.CREATED_AT, ms.longValue()));
        return DocumentRules.withGeneratedProperties(document.build());
    }

    /** The path of a document's entry in the proof index. No two documents share one at a time. */
    public List<Bytes> position(Document document) {
        return path(proofIndex, keys(document, proofIndex));
    }

    /** The id that the proof index gives a document. It stands for its position, and so outlives a delete. */
    public Identifier id(Document document) {
        return id(proofIndex, keys(document, proofIndex), document.ownerId());
    }

    /** The query for whatever is at a document's position. */
    public DocumentQuery query(Document document) {
        return query(document, proofIndex);
    }

    /** The properties that an item does not prove of a create, whose time is not known: all but its position and payload. */
    public List<String> unchecked() {
        return leaves.stream()
                .filter(field -> timed
                        && !payload.contains(field)
                        && !proofIndex.fields().contains(field))
                .toList();
    }

    /** Queries for the entries whose paths hold those, unless one is absent, is a list, or is indexed only beside the time. */
    public Optional<List<DocumentQuery>> queriesOfUnchecked(Document document) {
        List<IndexOptions> plain = IndexOptions.of(type).stream()
                .filter(index -> index.fields().contains(OWNER)
                        && index.array().isEmpty()
                        && index.counterOf().isEmpty()
                        && !index.bucketed())
                .filter(index -> index.fields().stream()
                        .noneMatch(field ->
                                field.equals(CREATED_AT) || IndexKeys.value(document, field) instanceof Value.Null))
                .toList();
        List<Optional<IndexOptions>> holders = unchecked().stream()
                .map(field -> plain.stream()
                        .filter(index -> index.fields().contains(field))
                        .findFirst())
                .toList();
        return holders.contains(Optional.<IndexOptions>empty())
                ? Optional.empty()
                : Optional.of(holders.stream()
                        .flatMap(Optional::stream)
                        .distinct()
                        .map(index -> query(document, index))
                        .toList());
    }

    private DocumentQuery query(Document document, IndexOptions index) {
        return Queries.of(
                type,
                index.fields().stream()
                        .map(field -> Queries.pinning(type, field, IndexKeys.value(document, field)))
                        .toList(),
                List.of());
    }

    /** The path of the entry with these keys, one for each of the index's fields. */
    public List<Bytes> path(IndexOptions index, List<Bytes> keys) {
        int properties = index.properties().size();
        List<Bytes> path = new ArrayList<>(members(index, keys.subList(0, properties)));
        path.add(join(keys.subList(properties, keys.size())));
        return path;
    }

    /** The path of the tree of the entries that share these keys for the index's properties. */
    List<Bytes> members(IndexOptions index, List<Bytes> keys) {
        List<Bytes> path = DrivePaths.index(type.contract().id(), type.name(), index.properties(), keys);
        if (index.properties().isEmpty()) {
            path.add(flatLevel(index));
        }
        path.add(DrivePaths.MAIN);
        return path;
    }

    /** The keys of the index's fields that a path holds, which are all of them if it is an entry's. */
    List<Bytes> keys(IndexOptions index, List<Bytes> path) {
        List<Bytes> keys = new ArrayList<>();
        int properties = index.properties().size();
        for (int level = 0; level < properties && DrivePaths.TYPE_DEPTH + 2 * level + 1 < path.size(); level++) {
            keys.add(path.get(DrivePaths.TYPE_DEPTH + 2 * level + 1));
        }
        if (path.size() == DrivePaths.TYPE_DEPTH + Math.max(1, 2 * properties) + 2) {
            ByteReader member = new ByteReader(path.get(path.size() - 1).toArray(), "index entry");
            index.terminal()
                    .forEach(field ->
                            keys.add(member.bytes(IndexKeys.size(type, field).orElse(member.remaining()))));
        }
        return keys;
    }

    /** The item of a document's entries. The document must have its time if the type is timed. */
    public Bytes item(Document document) {
        ByteWriter committed = new ByteWriter().identifier(document.ownerId());
        for (String field : leaves) {
            Value value = IndexKeys.value(document, field);
            if (value instanceof Value.Array array && !array.items().isEmpty()) {
                ByteWriter elements = new ByteWriter();
                IndexKeys.all(document, field, KEYS).forEach(key -> framed(elements, key));
                framed(committed.raw(DrivePaths.name(field)), Bytes.of(elements.toArray()));
            } else if (!(value instanceof Value.Null || value instanceof Value.Array)) {
                framed(
                        committed.raw(DrivePaths.name(field)),
                        payload.contains(field) ? payloadKey(field, value) : IndexKeys.of(type, field, value, KEYS));
            }
        }
        if (timed) {
            committed
                    .raw(DrivePaths.name(CREATED_AT))
                    .fixed(document.timestamp(Timestamp.CREATED_AT).orElseThrow(), Long.BYTES);
        }
        return Bytes.of(new ByteWriter()
                .raw(Hashes.doubleSha256(committed.toArray()))
                .raw(payload(document))
                .toArray());
    }

    /**
     * Whether the item at a document's position is that document's. If the type is timed and the document has no time, the
     * commitment cannot be checked, and only the payload is.
     */
    public boolean holds(Bytes item, Document document) {
        if (!timed || document.timestamp(Timestamp.CREATED_AT).isPresent()) {
            return item.equals(item(document));
        }
        byte[] stored = item.toArray();
        return stored.length >= COMMITMENT_SIZE
                && Arrays.equals(Arrays.copyOfRange(stored, COMMITMENT_SIZE, stored.length), payload(document));
    }

    /** Rebuilds as much of a document as one of its entries holds. */
    public Document rebuild(IndexOptions index, List<Bytes> path, Bytes item) {
        List<Bytes> keys = keys(index, path);
        if (keys.size() != index.fields().size() || !index.fields().contains(OWNER)) {
            throw new DecodeException("the state has no entry of index " + index + " at " + path);
        }
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            String field = index.fields().get(i);
            Object value = value(field, keys.get(i));
            values.put(field, IndexKeys.isArray(type, field) ? List.of(value) : value);
        }
        ByteReader in = new ByteReader(item.toArray(), "index entry");
        in.bytes(COMMITMENT_SIZE);
        payload.forEach(field -> values.put(field, IndexKeys.read(type, field, in.bytes((int) in.fixed(2)), true)));
        Identifier ownerId = (Identifier) requireNonNull(values.remove(OWNER));
        Document.Builder document = Document.builder(type, ownerId).id(id(index, keys, ownerId));
        if (values.remove(CREATED_AT) instanceof Long time) {
            document.timestamp(Timestamp.CREATED_AT, time);
        }
        return document.properties(nested(type.body(), values)).build();
    }

    /** An entry has no absent value, so the empty key stands for no bytes. */
    Object value(String field, Bytes key) {
        return Objects.requireNonNullElse(IndexKeys.read(type, field, key, KEYS), Bytes.EMPTY);
    }

    /** The one level of an index without properties. */
    public static Bytes flatLevel(IndexOptions index) {
        return DrivePaths.name("\0" + String.join("\0", index.terminal()));
    }

    static Bytes join(List<Bytes> keys) {
        ByteWriter joined = new ByteWriter();
        keys.forEach(joined::raw);
        return Bytes.of(joined.toArray());
    }

    private static List<Bytes> keys(Document document, IndexOptions index) {
        return index.fields().stream()
                .map(field -> IndexKeys.of(document, field, KEYS))
                .toList();
    }

    private Identifier id(IndexOptions index, List<Bytes> keys, Identifier ownerId) {
        ByteWriter out = new ByteWriter()
                .raw(DrivePaths.name("index_only_synthesized_id_v1"))
                .identifier(type.contract().id())
                .identifier(ownerId);
        framed(out, DrivePaths.name(type.name()));
        for (int i = 0; i < keys.size(); i++) {
            if (!index.fields().get(i).equals(OWNER)) {
                framed(framed(out, DrivePaths.name(index.fields().get(i))), keys.get(i));
            }
        }
        return Identifier.of(Hashes.doubleSha256(out.toArray()));
    }

    private byte[] payload(Document document) {
        ByteWriter out = new ByteWriter();
        for (String field : payload) {
            Bytes key = payloadKey(field, IndexKeys.value(document, field));
            out.fixed(key.size(), 2).raw(key);
        }
        return out.toArray();
    }

    /** In the payload every integer has its top bit flipped, and empty text has no bytes. */
    private Bytes payloadKey(String field, Value value) {
        if (value instanceof Value.Int integer) {
            return IndexKeys.integer(integer.value().longValue(), IndexKeys.width(type, field), true);
        }
        return value instanceof Value.Text text
                ? DrivePaths.name(text.value())
                : IndexKeys.of(type, field, value, KEYS);
    }

    private void collectLeaves(PropertyType.Struct struct) {
        for (Property member : struct.members()) {
            if (member.type() instanceof PropertyType.Struct inner) {
                collectLeaves(inner);
            } else {
                leaves.add(member.path());
            }
        }
    }

    private static Map<String, Object> nested(PropertyType.Struct struct, Map<String, Object> byPath) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Property member : struct.members()) {
            Object value = member.type() instanceof PropertyType.Struct inner
                    ? nested(inner, byPath)
                    : byPath.get(member.path());
            if (value != null && !value.equals(Map.of())) {
                members.put(member.name(), value);
            }
        }
        return members;
    }

    private static ByteWriter framed(ByteWriter out, Bytes bytes) {
        return out.fixed(bytes.size(), Integer.BYTES).raw(bytes);
    }
}
