package org.evo4j.cli.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Words the Javadoc of the parts of a schema. Each result is escaped, and is one line for each paragraph. */
final class Descriptions {
    private static final List<String> LIMITS = List.of(
            "const",
            "enum",
            "minimum",
            "exclusiveMinimum",
            "maximum",
            "exclusiveMaximum",
            "multipleOf",
            "minLength",
            "maxLength",
            "maxBytes",
            "format",
            "size",
            "minItems",
            "maxItems");

    private Descriptions() {}

    static String ofDocument(DocumentType type) {
        return described(type.schema(), "A document of the type " + JavaText.code(type.name()) + ".");
    }

    static String ofObject(Property property) {
        return described(property.schema(), "The members of " + JavaText.code(property.path()) + ".");
    }

    static String ofEnum(Property property) {
        return described(property.schema(), "The values of " + JavaText.code(property.path()) + ".");
    }

    /** The schema as it was written may have a description of its own beside a {@code $ref}. */
    static String ofProperty(Property property, Value written) {
        List<String> sentences = new ArrayList<>();
        sentences.add(description(written)
                .or(() -> description(property.schema()))
                .orElse("The property " + JavaText.code(property.name()) + "."));
        limits("Limits", property.type(), property.schema()).ifPresent(sentences::add);
        if (property.type() instanceof PropertyType.Array array) {
            property.schema()
                    .get("items")
                    .flatMap(items -> limits("Each item", array.items(), items))
                    .ifPresent(sentences::add);
        }
        whyAbsent(property).ifPresent(sentences::add);
        return String.join(" ", sentences);
    }

    static String ofIndex(Index index) {
        return (index.unique() ? "The unique index on " : "The index on ")
                + index.properties().stream().map(JavaText::code).collect(Collectors.joining(", "))
                + ".";
    }

    /** Says why a document can lack a property even if its schema requires it. */
    static Optional<String> whyAbsent(Property property) {
        if (property.isTransient()) {
            return Optional.of("Nodes check it but do not store it.");
        } else if (property.isGenerated()) {
            return Optional.of("Nodes fill it in if it is left out.");
        } else if (property.requiredSince() > 0) {
            return Optional.of("Required from version " + property.requiredSince() + " of the contract.");
        }
        return Optional.empty();
    }

    private static String described(Value schema, String subject) {
        return description(schema).map(text -> text + "\n\n<p>").orElse("") + subject;
    }

    private static Optional<String> description(Value schema) {
        return schema.get("description")
                .flatMap(Value::asText)
                .map(JavaText::prose)
                .filter(text -> !text.isEmpty())
                .map(text -> ".!?".indexOf(text.charAt(text.length() - 1)) < 0 ? text + "." : text);
    }

    private static Optional<String> limits(String heading, PropertyType type, Value schema) {
        String limits = LIMITS.stream()
                .flatMap(keyword -> schema.get(keyword).stream().map(limit -> keyword + " " + show(limit)))
                .collect(Collectors.joining(", "));
        // Every identifier has the same size.
        return limits.isEmpty() || type == PropertyType.Scalar.IDENTIFIER
                ? Optional.empty()
                : Optional.of(heading + ": " + JavaText.prose(limits) + ".");
    }

    private static String show(Value limit) {
        return limit instanceof Value.Array array
                ? array.items().stream().map(Json::write).collect(Collectors.joining(", ", "[", "]"))
                : Json.write(limit);
    }
}
