package org.evo4j.document;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.evo4j.DecodeException;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.PropertyType;
import org.evo4j.pattern.LinearPattern;
import org.evo4j.schema.SchemaValidator;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** What is worked out once for a document type, and kept for as long as that type is. */
final class CompiledRules {
    final SchemaValidator validator;
    final boolean hasGeneratedProperties;
    private final Map<Index, Predicate<Document>> contests = new LinkedHashMap<>();

    private CompiledRules(DocumentType type) {
        try {
            validator = new SchemaValidator(type.schema(), type.contract().definitions());
        } catch (IllegalArgumentException e) {
            throw new DecodeException(
                    "invalid schema for " + type + ": " + Json.printable(String.valueOf(e.getMessage())), e);
        }
        hasGeneratedProperties = hasGenerated(type.body());
        type.indexes()
                .forEach(
                        index -> index.schema().get("contested").ifPresent(rule -> contests.put(index, matcher(rule))));
    }

    static CompiledRules of(DocumentType type) {
        return type.derived(CompiledRules.class, CompiledRules::new);
    }

    Optional<Index> contestedIndex(Document document) {
        return contests.entrySet().stream()
                .filter(contest -> contest.getValue().test(document))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private static Predicate<Document> matcher(Value rule) {
        Predicate<Document> all = document -> true;
        for (Value match : rule.get("fieldMatches").map(Value::asList).orElse(List.of())) {
            String field = match.get("field").flatMap(Value::asText).orElse("");
            // When in doubt it is contested, which asks the caller before any fund is paid.
            Predicate<String> pattern = match.get("regexPattern")
                    .flatMap(Value::asText)
                    .flatMap(source -> LinearPattern.ifReadable(() -> LinearPattern.ofContest(source)))
                    .map(LinearPattern::matcher)
                    .orElse(text -> true);
            all = all.and(document -> document.get(field).orElse(null) instanceof String text && pattern.test(text));
        }
        return all;
    }

    private static boolean hasGenerated(PropertyType type) {
        return type instanceof PropertyType.Struct struct
                && struct.members().stream().anyMatch(member -> member.isGenerated() || hasGenerated(member.type()));
    }
}
