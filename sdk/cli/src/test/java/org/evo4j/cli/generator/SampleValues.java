package org.evo4j.cli.generator;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** Properties that can be stored. They keep to enums and integer bounds, but not to patterns or lengths. */
final class SampleValues {
    private final boolean full;
    private int count;

    private SampleValues(boolean full) {
        this.full = full;
    }

    /** Every property, with the last value of each enum and the greatest integers. */
    static Map<String, Object> full(DocumentType type) {
        return new SampleValues(true).members(type.body(), type.schema());
    }

    /** The required properties, with the first value of each enum and the least integers. */
    static Map<String, Object> sparse(DocumentType type) {
        return new SampleValues(false).members(type.body(), type.schema());
    }

    private Map<String, Object> members(PropertyType.Struct struct, Value schema) {
        List<Value> required = schema.get("required").map(Value::asList).orElse(List.of());
        Map<String, Object> members = new HashMap<>();
        for (Property member : struct.members()) {
            if (full || member.required() || required.contains(new Value.Text(member.name()))) {
                members.put(member.name(), value(member.type(), member.schema()));
            }
        }
        return members;
    }

    private Object value(PropertyType type, Value schema) {
        List<Value> choices = schema.get("enum").map(Value::asList).orElse(List.of());
        count++;
        if (!choices.isEmpty()) {
            return choices.get(full ? choices.size() - 1 : 0);
        } else if (type instanceof PropertyType.Struct struct) {
            return members(struct, schema);
        } else if (type instanceof PropertyType.Array array) {
            return full ? List.of(value(array.items(), schema.get("items").orElseThrow())) : List.of();
        } else if (type instanceof PropertyType.ByteArray bytes) {
            return new byte[bytes.fixedSize().orElse(count)];
        } else if (type instanceof PropertyType.Int integer) {
            return schema.get(full ? "maximum" : "minimum")
                    .flatMap(Value::asInteger)
                    .filter(integer.width()::holds)
                    .orElse(extreme(integer.width()));
        }
        return switch ((PropertyType.Scalar) type) {
            case TEXT -> "text " + count;
            case BOOLEAN -> full;
            case NUMBER -> count + 0.5;
            case IDENTIFIER -> DataContract.deriveId(DataContract.UNASSIGNED, count);
        };
    }

    private BigInteger extreme(IntegerType width) {
        BigInteger greatest =
                BigInteger.TWO.pow(width.width() * 8 - (width.signed() ? 1 : 0)).subtract(BigInteger.ONE);
        return full ? greatest : width.signed() ? greatest.not() : BigInteger.ZERO;
    }
}
