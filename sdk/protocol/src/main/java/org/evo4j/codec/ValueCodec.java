package org.evo4j.codec;

import java.math.BigInteger;
import java.util.Map;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** The bincode form of {@link Value}. */
public final class ValueCodec {
    private ValueCodec() {}

    public static Value read(ByteReader in) {
        return read(in, 0);
    }

    /** A map with bare string keys, as document data and schemas are sent. */
    public static Map<String, Value> readMap(ByteReader in) {
        return in.map(ByteReader::string, ValueCodec::read);
    }

    public static void writeMap(ByteWriter out, Map<String, Value> map) {
        out.stringMap(map, ValueCodec::write);
    }

    private static Value read(ByteReader in, int depth) {
        if (depth > Value.MAX_DEPTH) {
            throw in.error("values nest deeper than " + Value.MAX_DEPTH + " levels");
        }
        int tag = in.tag("value type", 0x16);
        return switch (tag) {
            case 0x0a -> new Value.Binary(in.bytes(), false);
            case 0x0b -> new Value.Binary(in.bytes(20), true);
            case 0x0c -> new Value.Binary(in.bytes(32), true);
            case 0x0d -> new Value.Binary(in.bytes(36), true);
            case 0x0e, 0x0f -> throw in.error("enumeration values are valid in no contract or document");
            case 0x10 -> new Value.Id(in.identifier());
            case 0x11 -> new Value.Real(Double.longBitsToDouble(in.fixed(8)));
            case 0x12 -> new Value.Text(in.string());
            case 0x13 -> new Value.Bool(in.bool());
            case 0x14 -> new Value.Null();
            case 0x15 -> new Value.Array(in.list(item -> read(item, depth + 1)));
            case 0x16 ->
                new Value.Struct(in.list(pair -> new Value.Member(read(pair, depth + 1), read(pair, depth + 1))));
            default -> readInteger(in, IntegerType.ofTag(tag));
        };
    }

    private static Value readInteger(ByteReader in, IntegerType type) {
        BigInteger value;
        if (type.width() == 1) {
            value = BigInteger.valueOf(type.signed() ? (byte) in.u8() : in.u8());
        } else {
            value = type.signed() ? in.i128() : in.u128();
        }
        if (!type.holds(value)) {
            throw in.error(value + " does not fit " + type);
        }
        return new Value.Int(value, type);
    }

    public static void write(ByteWriter out, Value value) {
        if (value instanceof Value.Text text) {
            out.u8(0x12).string(text.value());
        } else if (value instanceof Value.Int integer) {
            writeInteger(out, integer);
        } else if (value instanceof Value.Binary binary) {
            writeBinary(out, binary);
        } else if (value instanceof Value.Id id) {
            out.u8(0x10).identifier(id.value());
        } else if (value instanceof Value.Real real) {
            out.u8(0x11).fixed(Double.doubleToRawLongBits(real.value()), 8);
        } else if (value instanceof Value.Bool bool) {
            out.u8(0x13).bool(bool.value());
        } else if (value instanceof Value.Array array) {
            out.u8(0x15).list(array.items(), ValueCodec::write);
        } else if (value instanceof Value.Struct struct) {
            out.u8(0x16).list(struct.members(), (pair, member) -> {
                write(pair, member.key());
                write(pair, member.value());
            });
        } else {
            out.u8(0x14);
        }
    }

    private static void writeInteger(ByteWriter out, Value.Int integer) {
        out.u8(integer.type().tag());
        if (integer.type().width() == 1) {
            out.u8(integer.value().intValue());
        } else if (integer.type().signed()) {
            out.i128(integer.value());
        } else {
            out.u128(integer.value());
        }
    }

    private static void writeBinary(ByteWriter out, Value.Binary binary) {
        if (binary.fixedSize()) {
            int size = binary.value().size();
            out.u8(size == 20 ? 0x0b : size == 32 ? 0x0c : 0x0d).raw(binary.value());
        } else {
            out.u8(0x0a).bytes(binary.value());
        }
    }
}
