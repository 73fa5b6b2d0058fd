package org.evo4j.plan;

import static org.evo4j.plan.Schemas.same;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Compares two versions of a schema keyword by keyword. An update may loosen what is valid, and never tighten it. */
final class SchemaCompatibility {
    private final long nextVersion;
    private final Findings findings;

    SchemaCompatibility(long nextVersion, Findings findings) {
        this.nextVersion = nextVersion;
        this.findings = findings;
    }

    void compare(Value oldSchema, Value newSchema, String path, boolean topLevel) {
        Value before = Schemas.longForm(oldSchema);
        Value after = Schemas.longForm(newSchema);
        Map<String, Value> olds = before.asMap();
        Map<String, Value> news = after.asMap();
        for (String keyword : Schemas.keys(olds, news)) {
            String at = Pointers.child(path, keyword);
            Value old = olds.get(keyword);
            Value next = news.get(keyword);
            boolean dropsUnknown = topLevel
                    && next == null
                    && Vocabulary.DOCUMENT_TYPE.shape(keyword).isEmpty();
            if (same(old, next) || (dropsUnknown && findings.protocol.schemaGeneration() > 0)) {
                continue;
            }
            switch (keyword) {
                case "properties" -> properties(before, after, at, topLevel);
                case "required" -> required(before, after, at, topLevel);
                case "indices" -> indexes(Schemas.items(before, keyword), Schemas.items(after, keyword), at);
                default -> refusal(keyword, old, next, before, at).ifPresent(why -> findings.error(at, why));
            }
        }
    }

    private Optional<String> refusal(
            String keyword, @Nullable Value old, @Nullable Value next, Value before, String path) {
        boolean modern = findings.protocol.schemaGeneration() >= 3;
        return switch (keyword) {
            case "description", "$comment", "examples" -> Optional.empty();
            case "$id" -> unless(old == null, "can be added, but not changed or removed");
            case "maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxBytes" ->
                unless(next == null || (old != null && isAtMost(old, next)), "can only be raised or removed");
            case "minimum", "exclusiveMinimum", "minLength", "minItems" ->
                unless(next == null || (old != null && isAtMost(next, old)), "can only be lowered or removed");
            case "pattern", "format", "const" -> unless(next == null, "can only be removed");
            case "uniqueItems" ->
                unless(next == null || (old != null && same(next, Value.of(false))), "can only be turned off");
            case "enum" ->
                unless(
                        next == null || (old != null && extendsList(old, next)),
                        "can only gain values, after those that it has");
            case "dependentRequired" ->
                unless(next == null || (old != null && asksNoMore(old, next)), "can only lose entries");
            case "immutable" -> unless(freezesAll(old, next), "can only gain entries or lose conditions");
            case "transient" -> unless(modern && setOf(old).equals(setOf(next)), "cannot change");
            // Protocol 14 refuses this pair of options, so it lets an older type give one up.
            case "canBeDeleted" ->
                unless(
                        modern
                                && Schemas.flag(before, "documentsKeepHistory", false)
                                && Schemas.flag(before, keyword, true)
                                && same(next, Value.of(false)),
                        fixed(old, next));
            case "items" -> {
                if (old != null && next != null) {
                    compare(old, next, path, false);
                }
                yield unless(old != null && next != null, fixed(old, next));
            }
            default -> Optional.of(fixed(old, next));
        };
    }

    private void properties(Value before, Value after, String path, boolean topLevel) {
        Map<String, Value> olds = Schemas.members(before, "properties");
        Map<String, Value> news = Schemas.members(after, "properties");
        for (String name : Schemas.keys(olds, news)) {
            String at = Pointers.child(path, name);
            Value old = olds.get(name);
            Value next = news.get(name);
            if (next == null) {
                findings.error(at, "a property cannot be removed, as stored documents may hold it");
            } else if (old != null) {
                compare(old, next, at, false);
            } else if (topLevel) {
                addedProperty(next, at);
            }
        }
    }

    void addedProperty(Value schema, String path) {
        findings.require(
                Schemas.integer(schema, "requiredSince").orElse(nextVersion) == nextVersion,
                path + "/requiredSince",
                "must be the version that adds the property, " + nextVersion);
    }

    private void required(Value before, Value after, String path, boolean topLevel) {
        List<String> olds = Schemas.names(before, "required");
        List<String> news = Schemas.names(after, "required");
        olds.stream()
                .filter(name -> !news.contains(name))
                .forEach(name -> findings.error(
                        path, "'" + name + "' must stay required, as that decides how documents are stored"));
        boolean possible = findings.protocol.schemaGeneration() >= (topLevel ? 3 : 4);
        for (String name : news) {
            boolean added = !Schemas.members(before, "properties").containsKey(name);
            Optional<Long> since = Optional.ofNullable(
                            Schemas.members(after, "properties").get(name))
                    .flatMap(schema -> Schemas.integer(schema, "requiredSince"));
            findings.require(
                    olds.contains(name) || (added && possible && since.equals(Optional.of(nextVersion))),
                    path,
                    "'" + name + "' cannot become required"
                            + (added && possible ? " unless it has requiredSince " + nextVersion : ""));
        }
    }

    private void indexes(List<Value> olds, List<Value> news, String path) {
        Map<String, Value> before = byName(olds);
        Map<String, Value> after = byName(news);
        for (String name : Schemas.keys(before, after)) {
            findings.require(
                    same(before.get(name), after.get(name)),
                    path,
                    "the index '" + name + "' " + fixed(before.get(name), after.get(name))
                            + "; only a new type can bring indexes");
        }
        if (findings.protocol.schemaGeneration() < 3 && same(Value.of(before), Value.of(after))) {
            findings.error(path, "cannot be reordered before protocol 14");
        }
    }

    private static Map<String, Value> byName(List<Value> indexes) {
        Map<String, Value> named = new LinkedHashMap<>();
        indexes.forEach(index -> named.put(Schemas.text(index, "name"), index));
        return named;
    }

    private static String fixed(@Nullable Value old, @Nullable Value next) {
        return old == null
                ? "cannot be added by an update"
                : next == null ? "cannot be removed by an update" : "cannot be changed by an update";
    }

    private static Optional<String> unless(boolean allowed, String refusal) {
        return allowed ? Optional.empty() : Optional.of(refusal);
    }

    private static boolean isAtMost(Value low, Value high) {
        return Schemas.number(low)
                .flatMap(least -> Schemas.number(high).filter(most -> least.compareTo(most) <= 0))
                .isPresent();
    }

    /** Nodes compare item by item, so a new value in an old place reads as a change. */
    private static boolean extendsList(Value old, Value next) {
        int size = old.asList().size();
        return next.asList().size() >= size
                && setOf(old).equals(setOf(new Value.Array(next.asList().subList(0, size))));
    }

    private static boolean asksNoMore(Value old, Value next) {
        return next.asMap().entrySet().stream()
                .allMatch(entry -> old.get(entry.getKey())
                        .filter(names -> setOf(names).containsAll(setOf(entry.getValue())))
                        .isPresent());
    }

    private static boolean freezesAll(@Nullable Value old, @Nullable Value next) {
        Set<String> frozen = setOf(next);
        return old == null
                || old.asList().stream()
                        .allMatch(entry -> frozen.contains(canonical(entry))
                                || entry.get("property")
                                        .filter(name -> frozen.contains(canonical(name)))
                                        .isPresent());
    }

    private static Set<String> setOf(@Nullable Value list) {
        return list == null
                ? Set.of()
                : list.asList().stream().map(SchemaCompatibility::canonical).collect(Collectors.toSet());
    }

    private static String canonical(Value value) {
        return Json.write(value instanceof Value.Struct ? new TreeMap<>(value.asMap()) : value);
    }
}
