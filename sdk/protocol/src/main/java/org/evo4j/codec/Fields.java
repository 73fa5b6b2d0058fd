package org.evo4j.codec;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** The named fields of a {@link Layout}, in wire order. Immutable. */
public final class Fields {
    public static final Fields NONE = new Fields(Map.of());
    public static final String VERSION = "$formatVersion";
    public static final String TYPE = "$type";

    private final Map<String, Layout> fields;

    private Fields(Map<String, Layout> fields) {
        this.fields = fields;
    }

    public static Fields of(Layout layout, String... names) {
        return NONE.and(layout, names);
    }

    /** Adds one field for each name. */
    public Fields and(Layout layout, String... names) {
        Map<String, Layout> more = new LinkedHashMap<>(fields);
        for (String name : names) {
            more.put(name, layout);
        }
        return new Fields(more);
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(fields.keySet());
    }

    /** Absent options get no key. */
    public Map<String, Object> read(ByteReader in) {
        return read(in, Map.of());
    }

    public Layout layout() {
        return new Layout(this::read, this::write);
    }

    /** A version tag, then that version's fields. Unless stated, the oldest version that has every given field. */
    public static Layout versioned(String what, Fields... versions) {
        return new Layout(
                in -> {
                    int version = in.tag(what + " version", versions.length - 1);
                    return versions[version].read(in, Map.of(VERSION, Integer.toString(version)));
                },
                (out, wrapped, path) -> {
                    Value value = wrapped.get("V0").orElse(wrapped);
                    int version = 0;
                    Optional<Value> stated = value.get(VERSION).or(() -> value.get("$format_version"));
                    if (stated.isPresent()) {
                        version = (int) Layout.number(stated.get(), IntegerType.U8, path + "/" + VERSION);
                    }
                    while (stated.isEmpty()
                            && version < versions.length - 1
                            && versions[version].stranger(value).isPresent()) {
                        version++;
                    }
                    if (version >= versions.length) {
                        throw new UpgradeRequiredException(what + " version " + version);
                    }
                    versions[version].write(out.uint(version), value, path);
                });
    }

    /** A tag, then that variant's fields. A variant without fields may be given as just its name. */
    public static Layout variants(String what, List<Map.Entry<String, Fields>> variants) {
        return new Layout(
                in -> {
                    Map.Entry<String, Fields> variant = variants.get(in.tag(what, variants.size() - 1));
                    return variant.getValue().read(in, Map.of(TYPE, variant.getKey()));
                },
                (out, value, path) -> {
                    int tag = Layout.choose(
                            variants.stream().map(Map.Entry::getKey).toList(),
                            value.get(TYPE).orElse(value),
                            path + "/" + TYPE);
                    variants.get(tag)
                            .getValue()
                            .write(out.uint(tag), value instanceof Value.Text ? Value.of(Map.of()) : value, path);
                });
    }

    private Map<String, Object> read(ByteReader in, Map<String, Object> head) {
        Map<String, Object> values = new LinkedHashMap<>(head);
        fields.forEach((name, layout) -> values.compute(name, (key, none) -> layout.read(in)));
        return Collections.unmodifiableMap(values);
    }

    private void write(ByteWriter out, Value value, String path) {
        if (!(value instanceof Value.Struct)) {
            throw Layout.expected(path, "an object");
        }
        stranger(value).ifPresent(name -> {
            throw Layout.expected(path + "/" + name, "one of the keys " + fields.keySet());
        });
        fields.forEach(
                (name, layout) -> layout.write(out, value.get(name).orElseGet(Value.Null::new), path + "/" + name));
    }

    private Optional<String> stranger(Value value) {
        return value.asMap().keySet().stream()
                .filter(name -> !name.startsWith("$") && !fields.containsKey(name))
                .findFirst();
    }
}
