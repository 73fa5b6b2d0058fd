package org.evo4j.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;

/** The shape of an object that takes only certain keywords. Immutable. */
final class Keywords implements Shape {
    static final Keywords NONE = new Keywords(Map.of(), List.of());

    private static final Map<String, String> MISTAKEN = Map.of("indexes", "indices", "mutable", "documentsMutable");

    private final Map<String, Shape> shapes;
    private final List<String> required;

    private Keywords(Map<String, Shape> shapes, List<String> required) {
        this.shapes = shapes;
        this.required = required;
    }

    Keywords optional(Shape shape, String... names) {
        Map<String, Shape> more = new LinkedHashMap<>(shapes);
        Stream.of(names).forEach(name -> more.put(name, shape));
        return new Keywords(more, required);
    }

    Keywords required(Shape shape, String... names) {
        return new Keywords(
                optional(shape, names).shapes,
                Stream.concat(required.stream(), Stream.of(names)).toList());
    }

    /** Returns the shape of a keyword, if it is one of these. */
    Optional<Shape> shape(String name) {
        return Optional.ofNullable(shapes.get(name));
    }

    @Override
    public void check(Value value, String path, Findings findings) {
        if (!(value instanceof Value.Struct)) {
            findings.error(path, "must be an object");
            return;
        }
        required.forEach(name -> findings.require(Schemas.has(value, name), Pointers.child(path, name), "is required"));
        value.asMap()
                .forEach((name, member) ->
                        shapes.getOrDefault(name, unknown(name)).check(member, Pointers.child(path, name), findings));
    }

    /** Returns the end of a message that names the keyword which was probably meant, if any. */
    String hint(String name) {
        return shapes.keySet().stream()
                .filter(known -> known.equalsIgnoreCase(MISTAKEN.getOrDefault(name, name)))
                .map(known -> "; write " + known)
                .findFirst()
                .orElse("");
    }

    private Shape unknown(String name) {
        return (value, path, findings) -> findings.error(path, "is not a keyword that nodes allow here" + hint(name));
    }
}
