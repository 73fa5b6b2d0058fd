package org.evo4j.schema;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.value.Value;

/** JSON Pointers: the paths of violations, and the references inside a schema. */
public final class Pointers {
    private Pointers() {}

    /** Returns the pointer to a member or an item. */
    public static String child(String parent, Object step) {
        return parent + "/" + step.toString().replace("~", "~0").replace("/", "~1");
    }

    /** Follows a {@code $ref} within a document schema and its contract's definitions, and never beyond them. */
    public static Optional<Value> resolve(String reference, Value root, Map<String, Value> definitions) {
        List<String> steps = Arrays.stream(reference.split("/", -1))
                .map(step -> step.replace("~1", "/").replace("~0", "~"))
                .toList();
        Optional<Value> target = Optional.of(root).filter(any -> steps.get(0).equals("#"));
        int next = 1;
        if (target.isPresent() && steps.size() > 2 && steps.get(1).equals("$defs")) {
            target = Optional.ofNullable(definitions.get(steps.get(2)));
            next = 3;
        }
        for (String step : steps.subList(next, steps.size())) {
            target = target.flatMap(value -> value.get(step));
        }
        return target;
    }
}
