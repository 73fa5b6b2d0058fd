package org.evo4j.codec;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** A bincode structure described once, which is then read into plain values and written from JSON-like ones. */
public record Layout(Function<ByteReader, @Nullable Object> reader, Writer writer) {
    public static final Layout BOOL = new Layout(
            ByteReader::bool,
            (out, value, path) -> out.bool(value.asBoolean().orElseThrow(() -> expected(path, "true or false"))));
    public static final Layout U8 =
            new Layout(in -> (long) in.u8(), (out, value, path) -> out.u8((int) number(value, IntegerType.U8, path)));
    public static final Layout U16 = unsigned(in -> (long) in.u16(), IntegerType.U16);
    public static final Layout U32 = unsigned(ByteReader::u32, IntegerType.U32);
    public static final Layout U64 = unsigned(in -> Unsigned.of(in.u64()), IntegerType.U64);
    public static final Layout I64 =
            new Layout(ByteReader::i64, (out, value, path) -> out.i64(number(value, IntegerType.I64, path)));
    public static final Layout TEXT = new Layout(
            ByteReader::string,
            (out, value, path) -> out.string(value.asText().orElseThrow(() -> expected(path, "text"))));
    public static final Layout ID =
            new Layout(ByteReader::identifier, (out, value, path) -> out.identifier(identifier(value, path)));
    public static final Layout VALUE =
            new Layout(in -> ValueCodec.read(in).toJava(), (out, value, path) -> ValueCodec.write(out, value));

    /** Writes one value; {@code path} names it in errors. An absent value arrives as {@link Value.Null}. */
    @FunctionalInterface
    public interface Writer {
        void write(ByteWriter out, Value value, String path);
    }

    public @Nullable Object read(ByteReader in) {
        return reader.apply(in);
    }

    public void write(ByteWriter out, Value value, String path) {
        writer.write(out, value, path);
    }

    public byte[] encode(Value value, String path) {
        ByteWriter out = new ByteWriter();
        write(out, value, path);
        return out.toArray();
    }

    public Layout optional() {
        return new Layout(in -> in.bool() ? read(in) : null, (out, value, path) -> {
            out.bool(!(value instanceof Value.Null));
            if (!(value instanceof Value.Null)) {
                write(out, value, path);
            }
        });
    }

    /** Writes the fallback in place of an absent value. */
    public Layout orElse(Object fallback) {
        return new Layout(
                reader,
                (out, value, path) -> write(out, value instanceof Value.Null ? Value.of(fallback) : value, path));
    }

    public Layout list() {
        return sequence(false);
    }

    /** A list written in ascending order without repeats. For ids and tags, whose bytes sort as they do. */
    public Layout set() {
        return sequence(true);
    }

    /** A map from the key's text form to values of this layout. */
    public Layout keyedBy(Layout key) {
        return new Layout(
                in -> in.map(item -> String.valueOf(key.read(item)), item -> requireNonNull(read(item))),
                (out, value, path) -> {
                    if (!(value instanceof Value.Struct)) {
                        throw expected(path, "an object");
                    }
                    Function<String, byte[]> encodeKey = name -> key.encode(new Value.Text(name), path + "/" + name);
                    Comparator<String> order = key.equals(TEXT)
                            ? ByteWriter.KEY_ORDER
                            : Comparator.comparing(encodeKey, Arrays::compareUnsigned);
                    out.list(
                            value.asMap().keySet().stream().sorted(order).toList(),
                            (item, name) -> write(
                                    item.raw(encodeKey.apply(name)),
                                    value.get(name).orElseThrow(),
                                    path + "/" + name));
                });
    }

    /** An enumeration without fields, shown by name. */
    public static Layout names(String what, String... names) {
        return new Layout(
                in -> names[in.tag(what, names.length - 1)],
                (out, value, path) -> out.uint(choose(List.of(names), value, path)));
    }

    static int choose(List<String> names, Value name, String path) {
        for (int tag = 0; tag < names.size(); tag++) {
            if (names.get(tag).equalsIgnoreCase(name.asText().orElse(""))) {
                return tag;
            }
        }
        throw expected(path, "one of " + names);
    }

    public static Identifier identifier(Value value, String path) {
        if (value instanceof Value.Id id) {
            return id.value();
        }
        if (value.asList().size() == Identifier.SIZE) {
            ByteWriter bytes = new ByteWriter();
            value.asList().forEach(item -> U8.write(bytes, item, path));
            return Identifier.of(bytes.toArray());
        }
        try {
            return Identifier.parse(value.asText().orElse(""));
        } catch (DecodeException e) {
            throw expected(path, "an identifier in base58");
        }
    }

    /** Also takes digits in a string, as JavaScript writes large numbers. */
    public static long number(Value value, IntegerType type, String path) {
        return value.asInteger()
                .or(() -> value.asText()
                        .filter(text -> text.matches("-?[0-9]{1,20}"))
                        .map(BigInteger::new))
                .filter(type::holds)
                .orElseThrow(() -> expected(path, "an integer that fits " + type))
                .longValue();
    }

    public static DecodeException expected(String path, String what) {
        return new DecodeException(Json.printable(path) + ": expected " + what);
    }

    private static Layout unsigned(Function<ByteReader, @Nullable Object> reader, IntegerType type) {
        return new Layout(reader, (out, value, path) -> out.uint(number(value, type, path)));
    }

    private Layout sequence(boolean sorted) {
        return new Layout(in -> in.list(this::read), (out, value, path) -> {
            if (!(value instanceof Value.Array)) {
                throw expected(path, "an array");
            }
            Collection<Bytes> items = sorted ? new TreeSet<>() : new ArrayList<>();
            value.asList().forEach(item -> items.add(Bytes.of(encode(item, path + "/" + items.size()))));
            out.list(items, ByteWriter::raw);
        });
    }
}
