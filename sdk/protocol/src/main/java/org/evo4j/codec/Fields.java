package org.evo4j.codec;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** The named fields of a {@link Layout}, in wire order. Immutable. */
public final class Fields {
    public static final Fields NONE = new Fields(Map.of());
    public static final String VERSION = "$formatVersion";
    public static final String TYPE = "$type";

    private static final Pattern CAPITAL = Pattern.compile("[A-Z]");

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

    public static Optional<Value> statedVersion(Value value) {
        return value.get(VERSION).or(() -> value.get("$format_version"));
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
                    Optional<Value> stated = statedVersion(value);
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

    /**
     * A tag, then that variant's fields. A variant without fields may be given as just its name, and any as SDK 3
     * writes it: {@code {"Group": 0}}.
     */
    public static Layout variants(String what, List<Map.Entry<String, Fields>> variants) {
        return new Layout(
                in -> {
                    Map.Entry<String, Fields> variant = variants.get(in.tag(what, variants.size() - 1));
                    return variant.getValue().read(in, Map.of(TYPE, variant.getKey()));
                },
                (out, value, path) -> writeVariant(variants, out, value, path));
    }

    private static void writeVariant(
            List<Map.Entry<String, Fields>> variants, ByteWriter out, Value value, String path) {
        List<String> names = variants.stream().map(Map.Entry::getKey).toList();
        if (value.get(TYPE).isEmpty() && value.asMap().size() == 1) {
            Map.Entry<String, Value> only = value.asMap().entrySet().iterator().next();
            String at = path + "/" + only.getKey();
            int tag = Layout.choose(names, new Value.Text(only.getKey()), at);
            Fields fields = variants.get(tag).getValue();
            fields.write(out.uint(tag), fields.named(only.getValue()), at);
        } else {
            int tag = Layout.choose(names, value.get(TYPE).orElse(value), path + "/" + TYPE);
            variants.get(tag)
                    .getValue()
                    .write(out.uint(tag), value instanceof Value.Text ? Value.of(Map.of()) : value, path);
        }
    }

    /** SDK 3 gives some variants' only field without its name. */
    private Value named(Value content) {
        boolean bare = fields.size() == 1
                && content.asMap().keySet().stream().allMatch(key -> field(key).isEmpty());
        return bare ? Value.of(Map.of(fields.keySet().iterator().next(), content)) : content;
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
        Map<String, Value> given = new HashMap<>();
        value.asMap()
                .forEach((key, member) -> field(key).ifPresent(name -> {
                    if (given.put(name, member) != null) {
                        throw Layout.expected(path + "/" + key, "only one spelling of " + name);
                    }
                }));
        fields.forEach(
                (name, layout) -> layout.write(out, given.getOrDefault(name, new Value.Null()), path + "/" + name));
    }

    /** Returns the field that a key names. SDKs differ in which keys are in snake_case. */
    private Optional<String> field(String key) {
        return fields.containsKey(key)
                ? Optional.of(key)
                : fields.keySet().stream()
                        .filter(name -> snakeCase(name).equals(snakeCase(key)))
                        .findFirst();
    }

    private static String snakeCase(String name) {
        return CAPITAL.matcher(name).replaceAll("_$0").toLowerCase(Locale.ROOT);
    }

    private Optional<String> stranger(Value value) {
        return value.asMap().keySet().stream()
                .filter(key -> !key.startsWith("$") && field(key).isEmpty())
                .findFirst();
    }
}
