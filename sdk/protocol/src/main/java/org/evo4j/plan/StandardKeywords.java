package org.evo4j.plan;

import static org.evo4j.plan.Shape.ANY;
import static org.evo4j.plan.Shape.BOOLEAN;
import static org.evo4j.plan.Shape.NAMES;
import static org.evo4j.plan.Shape.NUMBER;
import static org.evo4j.plan.Shape.TEXT;
import static org.evo4j.plan.Shape.oneOf;

import java.util.stream.Stream;
import org.evo4j.schema.Format;
import org.evo4j.schema.Pointers;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** The keywords of JSON Schema itself, for the few places in a contract that take any schema. */
final class StandardKeywords {
    private static final int MANY = Integer.MAX_VALUE;
    private static final Shape TYPE_NAME = oneOf("string", "integer", "number", "boolean", "object", "array", "null");

    static final Shape SIZE = Shape.when(
            value -> value.asInteger().filter(IntegerType.U64::holds).isPresent(), "an integer of 0 or more");

    /** One type, or a list of them. */
    static final Shape TYPE = (value, path, findings) -> (value instanceof Value.Array
                    ? TYPE_NAME.list(1, MANY).distinct()
                    : TYPE_NAME)
            .check(value, path, findings);

    /** A whole schema, in which unknown keywords are allowed. */
    static final Shape SCHEMA = StandardKeywords::schema;

    private static final Shape DEPENDENCY =
            (value, path, findings) -> (value instanceof Value.Array ? NAMES : SCHEMA).check(value, path, findings);

    /** Those that describe a single value, and that every property takes. */
    static final Keywords ON_VALUES = Keywords.NONE
            .optional(TEXT, "description", "$comment", "contentMediaType")
            .optional(NUMBER, "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum")
            .optional(
                    Shape.when(
                            value -> Schemas.number(value)
                                    .filter(n -> n.signum() > 0)
                                    .isPresent(),
                            "a number above 0"),
                    "multipleOf")
            .optional(SIZE, "minLength", "maxLength", "minItems", "maxItems")
            .optional(Patterns.OF_SCHEMA, "pattern")
            .optional(oneOf(Stream.of(Format.values()).map(Format::keyword).toArray()), "format");

    static final Keywords ALL = ON_VALUES
            .optional(TYPE, "type")
            .optional(TEXT, "title", "$ref", "$dynamicRef", "$recursiveRef", "contentEncoding")
            .optional(matching("[A-Za-z][A-Za-z0-9+.-]*:.*", "an absolute URI"), "$id")
            .optional(
                    matching("[A-Za-z_][-A-Za-z0-9._]*", "a name that starts with a letter or _"),
                    "$anchor",
                    "$dynamicAnchor",
                    "$recursiveAnchor")
            .optional(BOOLEAN.byName(), "$vocabulary")
            .optional(DEPENDENCY.byName(), "dependencies")
            .optional(SCHEMA, "unevaluatedProperties")
            .optional(Shape.OBJECT, "definitions")
            .optional(BOOLEAN, "uniqueItems", "deprecated", "readOnly", "writeOnly")
            .optional(SIZE, "minProperties", "maxProperties", "minContains", "maxContains")
            .optional(ANY.list(0, MANY), "enum", "examples")
            .optional(NAMES, "required")
            .optional(NAMES.byName(), "dependentRequired")
            .optional(SCHEMA, "items", "contains", "additionalProperties", "propertyNames", "not", "if", "then", "else")
            .optional(SCHEMA.list(1, MANY), "allOf", "anyOf", "oneOf", "prefixItems")
            .optional(SCHEMA.byName(), "properties", "patternProperties", "dependentSchemas");

    private StandardKeywords() {}

    private static Shape matching(String pattern, String expected) {
        return Shape.when(
                value -> value.asText().filter(text -> text.matches(pattern)).isPresent(), expected);
    }

    private static void schema(Value value, String path, Findings findings) {
        findings.require(
                value instanceof Value.Struct || value instanceof Value.Bool,
                path,
                "must be a schema: an object, true or false");
        value.asMap()
                .forEach((keyword, member) -> ALL.shape(keyword)
                        .ifPresent(shape -> shape.check(member, Pointers.child(path, keyword), findings)));
    }
}
