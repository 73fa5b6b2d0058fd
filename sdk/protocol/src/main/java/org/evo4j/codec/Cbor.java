package org.evo4j.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.stream.Stream;
import org.evo4j.value.Value;

/** The part of CBOR (RFC 8949) that the first query request and nodes' error details use. */
public final class Cbor {
    private static final int UNSIGNED = 0;
    private static final int NEGATIVE = 1;
    private static final int BYTES = 2;
    private static final int TEXT = 3;
    private static final int ARRAY = 4;
    private static final int MAP = 5;
    private static final int FALSE = 0xf4;
    private static final int TRUE = 0xf5;
    private static final int NULL = 0xf6;
    private static final int HALF = 0xf9;
    private static final int FLOAT = 0xfa;
    private static final int DOUBLE = 0xfb;
    private static final int MAX_DEPTH = 8;

    private Cbor() {}

    /** Writes a value, which may also hold objects. */
    public static byte[] write(Value value) {
        ByteWriter out = new ByteWriter();
        write(value, out);
        return out.toArray();
    }

    /** Reads scalars and arrays of known length, which is all that a query holds. */
    public static Value read(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "CBOR");
        Value value = read(in, 0);
        in.expectEnd();
        return value;
    }

    private static void write(Value value, ByteWriter out) {
        if (value instanceof Value.Int integer) {
            boolean negative = integer.value().signum() < 0;
            head(negative ? NEGATIVE : UNSIGNED, (negative ? integer.value().not() : integer.value()).longValue(), out);
        } else if (value instanceof Value.Text text) {
            sized(TEXT, text.value().getBytes(UTF_8), out);
        } else if (value instanceof Value.Id id) {
            sized(BYTES, id.value().toArray(), out);
        } else if (value instanceof Value.Binary binary) {
            sized(BYTES, binary.value().toArray(), out);
        } else if (value instanceof Value.Array array) {
            head(ARRAY, array.items().size(), out);
            array.items().forEach(item -> write(item, out));
        } else if (value instanceof Value.Struct struct) {
            head(MAP, struct.members().size(), out);
            for (Value.Member member : struct.members()) {
                write(member.key(), out);
                write(member.value(), out);
            }
        } else if (value instanceof Value.Real real) {
            out.u8(DOUBLE).fixed(Double.doubleToRawLongBits(real.value()), 8);
        } else {
            out.u8(value.asBoolean().map(truth -> truth ? TRUE : FALSE).orElse(NULL));
        }
    }

    private static void sized(int major, byte[] bytes, ByteWriter out) {
        head(major, bytes.length, out);
        out.raw(bytes);
    }

    private static void head(int major, long number, ByteWriter out) {
        if (number >= 0 && number < 24) {
            out.u8(major << 5 | (int) number);
        } else {
            int log = number >>> 32 != 0 ? 3 : number >>> 16 != 0 ? 2 : number >>> 8 != 0 ? 1 : 0;
            out.u8(major << 5 | (24 + log)).fixed(number, 1 << log);
        }
    }

    private static Value read(ByteReader in, int depth) {
        int first = in.u8();
        int small = first & 31;
        if (small > 27 || depth > MAX_DEPTH) {
            throw in.error("a query has no open-ended or deeply nested value");
        }
        long number = small < 24 ? small : in.fixed(1 << (small - 24));
        return switch (first >>> 5) {
            case UNSIGNED -> Value.of(Unsigned.big(number));
            case NEGATIVE -> Value.of(Unsigned.big(number).not());
            case BYTES -> Value.of(in.bytes(in.bounded(number)));
            case TEXT -> Value.of(in.string(in.bounded(number)));
            case ARRAY ->
                new Value.Array(Stream.generate(() -> read(in, depth + 1))
                        .limit(in.bounded(number))
                        .toList());
            default -> simple(first, number, in);
        };
    }

    private static Value simple(int first, long bits, ByteReader in) {
        return switch (first) {
            case FALSE, TRUE -> Value.of(first == TRUE);
            case NULL -> new Value.Null();
            case HALF -> Value.of(half((int) bits));
            case FLOAT -> Value.of((double) Float.intBitsToFloat((int) bits));
            case DOUBLE -> Value.of(Double.longBitsToDouble(bits));
            default -> throw in.error("a query has no map or tag");
        };
    }

    private static double half(int bits) {
        int exponent = (bits >>> 10) & 31;
        int fraction = bits & 1023;
        double size = exponent == 31
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? 2 * fraction : fraction + 1024), exponent - 25);
        return bits >>> 15 == 0 ? size : -size;
    }
}
