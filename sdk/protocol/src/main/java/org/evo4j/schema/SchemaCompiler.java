package org.evo4j.schema;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.evo4j.value.Value;

/**
 * Compiles the keywords that hold further schemas or name members. References are unfolded, so the result can neither load
 * anything nor loop.
 *
 * <p>No validator library does this, for two reasons. Nodes depart from the standard in half of the keywords. And the usual
 * library's major versions share their packages, so it would break an application that has another one.
 */
final class SchemaCompiler {
    /** Platform's own names for arrays of bytes. */
    static final Set<String> BYTE_TYPES = Set.of("identifier", "bytes");

    private static final int MAX_DEPTH = 200;
    private static final int MAX_SCHEMAS = 30_000;

    private final Value root;
    private final Map<String, Value> definitions;
    private int count;

    private interface ObjectRule {
        void check(Map<?, ?> members, String path, SchemaValidator.Failures failures);
    }

    private SchemaCompiler(Value root, Map<String, Value> definitions) {
        this.root = root;
        this.definitions = definitions;
    }

    static Rule compile(Value root, Map<String, Value> definitions) {
        return new SchemaCompiler(root, definitions).schema(root, 0);
    }

    private Rule schema(Value schema, int depth) {
        if (depth > MAX_DEPTH || ++count > MAX_SCHEMAS) {
            throw new IllegalArgumentException(
                    "its references form a cycle or unfold beyond " + MAX_SCHEMAS + " schemas");
        }
        if (schema instanceof Value.Bool bool) {
            return Rule.of("false", value -> bool.value(), "is not allowed");
        }
        Map<String, Value> keywords = new LinkedHashMap<>(schema.asMap());
        if (schema.get("type")
                .flatMap(Value::asText)
                .filter(BYTE_TYPES::contains)
                .isPresent()) {
            schema.get("size")
                    .ifPresent(size -> List.of("minItems", "maxItems").forEach(limit -> keywords.put(limit, size)));
        }
        List<Rule> rules = new ArrayList<>();
        keywords.forEach((keyword, argument) -> rules.add(keyword(keyword, argument, schema, depth + 1)));
        return Rule.all(rules);
    }

    private Rule keyword(String keyword, Value argument, Value parent, int depth) {
        return switch (keyword) {
            case "$ref" -> schema(resolve(argument.asText().orElse("")), depth);
            case "allOf" -> Rule.all(schemas(argument, depth));
            case "anyOf", "oneOf" -> alternatives(keyword, schemas(argument, depth));
            case "not" ->
                Rule.of(
                        keyword,
                        Predicate.not(schema(argument, depth)::accepts),
                        "must not match the schema under not");
            case "if" -> conditional(schema(argument, depth), parent, depth);
            case "prefixItems" -> {
                List<Rule> rules = schemas(argument, depth);
                yield onItems(index -> index < rules.size() ? rules.get(index) : Rule.NONE);
            }
            case "items" -> {
                int skipped = parent.get("prefixItems")
                        .map(Value::asList)
                        .orElse(List.of())
                        .size();
                Rule rule = restrictable(keyword, argument, depth, "is one item too many");
                yield onItems(index -> index < skipped ? Rule.NONE : rule);
            }
            case "contains" -> contains(schema(argument, depth));
            case "properties" -> properties(argument, depth);
            case "patternProperties" ->
                Rule.all(argument.asMap().entrySet().stream()
                        .map(each -> onMembers(ValueRules.matcher(each.getKey()), schema(each.getValue(), depth)))
                        .toList());
            case "additionalProperties" ->
                onMembers(
                        isDeclaredIn(parent).negate(),
                        restrictable(keyword, argument, depth, "is not a property of this type"));
            case "propertyNames" -> propertyNames(schema(argument, depth));
            // At the top, a timestamp's name asks nodes to record it; it is no part of the data.
            case "required" ->
                required(names(argument)
                        .filter(name -> depth > 1 || !SchemaValidator.isTimestamp(name))
                        .toList());
            case "dependencies", "dependentRequired", "dependentSchemas" ->
                Rule.all(argument.asMap().entrySet().stream()
                        .map(each -> dependent(each.getKey(), each.getValue(), depth))
                        .toList());
            default -> ValueRules.of(keyword, argument);
        };
    }

    private Value resolve(String reference) {
        return Pointers.resolve(reference, root, definitions)
                .orElseThrow(() -> new IllegalArgumentException("the reference " + reference + " leads nowhere"));
    }

    private List<Rule> schemas(Value list, int depth) {
        return list.asList().stream().map(item -> schema(item, depth)).toList();
    }

    /** A schema for which {@code false} has a message of its own. */
    private Rule restrictable(String keyword, Value schema, int depth, String problem) {
        return schema.equals(new Value.Bool(false)) ? Rule.of(keyword, value -> false, problem) : schema(schema, depth);
    }

    /** A value that matches none is told what each of them lacks. */
    private static Rule alternatives(String keyword, List<Rule> choices) {
        return (value, path, failures) -> {
            List<Runnable> reports = new ArrayList<>();
            int matches = 0;
            for (Rule choice : choices) {
                int before = reports.size();
                choice.check(
                        value, path, (at, failed, message) -> reports.add(() -> failures.add(at, failed, message)));
                matches += reports.size() == before ? 1 : 0;
            }
            if (keyword.equals("oneOf") && matches != 1) {
                failures.add(path, keyword, "must match one schema under oneOf, not " + matches);
            }
            if (matches == 0) {
                reports.forEach(Runnable::run);
            }
        };
    }

    private Rule conditional(Rule condition, Value parent, int depth) {
        Rule then = parent.get("then").map(branch -> schema(branch, depth)).orElse(Rule.NONE);
        Rule otherwise = parent.get("else").map(branch -> schema(branch, depth)).orElse(Rule.NONE);
        return (value, path, failures) -> (condition.accepts(value) ? then : otherwise).check(value, path, failures);
    }

    private static Rule onItems(IntFunction<Rule> ruleAt) {
        return (value, path, failures) -> {
            if (value instanceof List<?> items) {
                for (int i = 0; i < items.size(); i++) {
                    ruleAt.apply(i).check(PlainValues.of(items.get(i)), Pointers.child(path, i), failures);
                }
            }
        };
    }

    private static Rule contains(Rule wanted) {
        return Rule.of(
                "contains",
                value -> !(value instanceof List<?> items)
                        || items.stream().anyMatch(item -> wanted.accepts(PlainValues.of(item))),
                "must have an item that matches the schema under contains");
    }

    private Rule properties(Value schemas, int depth) {
        Map<String, Rule> rules = new LinkedHashMap<>();
        schemas.asMap().forEach((name, member) -> rules.put(name, schema(member, depth)));
        return onObjects((members, path, failures) -> rules.forEach((name, rule) -> {
            if (members.containsKey(name)) {
                rule.check(PlainValues.of(members.get(name)), Pointers.child(path, name), failures);
            }
        }));
    }

    private static Predicate<String> isDeclaredIn(Value schema) {
        Set<String> named =
                schema.get("properties").map(Value::asMap).orElse(Map.of()).keySet();
        return schema.get("patternProperties").map(Value::asMap).orElse(Map.of()).keySet().stream()
                .map(ValueRules::matcher)
                .reduce(named::contains, Predicate::or);
    }

    private static Rule onMembers(Predicate<String> applies, Rule rule) {
        return onObjects((members, path, failures) -> members.forEach((name, member) -> {
            if (applies.test(String.valueOf(name))) {
                rule.check(PlainValues.of(member), Pointers.child(path, name), failures);
            }
        }));
    }

    private static Rule propertyNames(Rule rule) {
        return onObjects((members, path, failures) -> members.keySet().stream()
                .filter(name -> !rule.accepts(name))
                .forEach(name -> failures.add(path, "propertyNames", "may not have a property named " + name)));
    }

    private static Rule required(List<String> names) {
        return onObjects((members, path, failures) -> names.stream()
                .filter(name -> !members.containsKey(name))
                .forEach(name -> failures.add(Pointers.child(path, name), "required", "is required")));
    }

    private Rule dependent(String name, Value needs, int depth) {
        Rule rule = needs instanceof Value.Array
                ? Rule.all(names(needs)
                        .map(needed -> Rule.of(
                                "dependentRequired",
                                value -> value instanceof Map<?, ?> members && members.containsKey(needed),
                                "must have " + needed + ", since it has " + name))
                        .toList())
                : schema(needs, depth);
        return onObjects((members, path, failures) -> {
            if (members.containsKey(name)) {
                rule.check(members, path, failures);
            }
        });
    }

    private static Rule onObjects(ObjectRule rule) {
        return (value, path, failures) -> {
            if (value instanceof Map<?, ?> members) {
                rule.check(members, path, failures);
            }
        };
    }

    private static Stream<String> names(Value list) {
        return list.asList().stream().flatMap(name -> name.asText().stream());
    }
}
