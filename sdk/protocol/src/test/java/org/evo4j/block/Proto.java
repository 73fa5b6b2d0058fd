package org.evo4j.block;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteWriter;

/** A protobuf message to edit. A value is a number, bytes, a message, or a list of those. */
record Proto(Map<Integer, Object> fields) {
    /** Numbers the values from 1. */
    static Proto of(Object... values) {
        Map<Integer, Object> fields = new TreeMap<>();
        for (Object value : values) {
            fields.put(fields.size() + 1, value);
        }
        return new Proto(fields);
    }

    Proto with(int field, Object value) {
        Map<Integer, Object> changed = new TreeMap<>(fields);
        changed.put(field, value);
        return new Proto(changed);
    }

    Proto without(int field) {
        return with(field, List.of());
    }

    Object get(int field) {
        return fields.get(field);
    }

    Proto nested(int field) {
        return (Proto) get(field);
    }

    Message parsed() {
        return Message.parse(toBytes());
    }

    Bytes toBytes() {
        ByteWriter out = new ByteWriter();
        fields.forEach((field, value) -> write(out, field, value));
        return Bytes.of(out.toArray());
    }

    private static void write(ByteWriter out, long field, Object value) {
        if (value instanceof List<?> repeated) {
            repeated.forEach(item -> write(out, field, item));
        } else if (value instanceof Number number) {
            out.leb128(field << 3).leb128(number.longValue());
        } else {
            Bytes content = value instanceof Proto message ? message.toBytes() : (Bytes) value;
            out.leb128(field << 3 | 2).leb128(content.size()).raw(content);
        }
    }
}
