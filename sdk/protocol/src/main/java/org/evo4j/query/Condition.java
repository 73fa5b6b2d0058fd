package org.evo4j.query;

import java.util.List;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * One clause of a query.
 *
 * @param field a dotted path, or a system field such as {@code $ownerId}
 * @param operator the comparison
 * @param values as the schema types them; one unless the operator takes a list
 */
public record Condition(String field, Operator operator, List<Value> values) {
    /** Copies the list. */
    public Condition {
        values = List.copyOf(values);
    }

    /** Returns what the field is compared with: the one value, or the list. */
    public Value operand() {
        return operator.takesList() ? new Value.Array(values) : values.get(0);
    }

    @Override
    public String toString() {
        return Json.printable(field) + " " + operator.symbol() + " " + Json.write(operand());
    }
}
