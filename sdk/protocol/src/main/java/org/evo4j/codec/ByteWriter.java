package org.evo4j.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import org.evo4j.Bytes;
import org.evo4j.Identifier;

/** Writes what {@link ByteReader} reads, always in the canonical form that signatures are checked over. */
public final class ByteWriter {
    /** The order of string keys on the wire: by UTF-8 bytes, which is not the order of {@code String}. */
    public static final Comparator<String> KEY_ORDER =
            (a, b) -> Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8));

    private byte[] buffer = new byte[256];
    private int size;

    public int size() {
        return size;
    }

    public byte[] toArray() {
        return Arrays.copyOf(buffer, size);
    }

    public ByteWriter u8(int value) {
        reserve(1);
        buffer[size++] = (byte) value;
        return this;
    }

    public ByteWriter bool(boolean value) {
        return u8(value ? 1 : 0);
    }

    public ByteWriter fixed(long value, int width) {
        for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
            u8((int) (value >>> shift));
        }
        return this;
    }

    public ByteWriter leb128(long value) {
        for (; (value & ~0x7fL) != 0; value >>>= 7) {
            u8((int) value | 0x80);
        }
        return u8((int) value);
    }

    /** A bincode unsigned number of any width up to 64 bits. */
    public ByteWriter uint(long value) {
        if (value >>> 32 != 0) {
            return u8(0xfd).fixed(value, 8);
        }
        if (value > 0xffff) {
            return u8(0xfc).fixed(value, 4);
        }
        return value > 250 ? u8(0xfb).fixed(value, 2) : u8((int) value);
    }

    public ByteWriter i64(long value) {
        return uint((value << 1) ^ (value >> 63));
    }

    public ByteWriter u128(BigInteger value) {
        return value.bitLength() <= 64
                ? uint(value.longValue())
                : u8(0xfe).fixed(value.shiftRight(64).longValue(), 8).fixed(value.longValue(), 8);
    }

    public ByteWriter i128(BigInteger value) {
        return u128(value.signum() < 0 ? value.shiftLeft(1).not() : value.shiftLeft(1));
    }

    public ByteWriter raw(byte[] bytes) {
        reserve(bytes.length);
        System.arraycopy(bytes, 0, buffer, size, bytes.length);
        size += bytes.length;
        return this;
    }

    public ByteWriter raw(Bytes bytes) {
        return raw(bytes.toArray());
    }

    /** A length, then the bytes. */
    public ByteWriter bytes(byte[] bytes) {
        return uint(bytes.length).raw(bytes);
    }

    public ByteWriter bytes(Bytes bytes) {
        return bytes(bytes.toArray());
    }

    public ByteWriter identifier(Identifier id) {
        return raw(id.toArray());
    }

    public ByteWriter string(String text) {
        return bytes(text.getBytes(UTF_8));
    }

    public <T> ByteWriter optional(Optional<T> value, BiConsumer<ByteWriter, T> item) {
        bool(value.isPresent());
        value.ifPresent(present -> item.accept(this, present));
        return this;
    }

    public ByteWriter optionalU64(OptionalLong value) {
        bool(value.isPresent());
        value.ifPresent(this::uint);
        return this;
    }

    public <T> ByteWriter list(Collection<T> items, BiConsumer<ByteWriter, T> item) {
        uint(items.size());
        items.forEach(each -> item.accept(this, each));
        return this;
    }

    public <K, V> ByteWriter map(
            Map<K, V> map,
            Comparator<? super K> order,
            BiConsumer<ByteWriter, K> key,
            BiConsumer<ByteWriter, V> value) {
        List<Map.Entry<K, V>> entries = new ArrayList<>(map.entrySet());
        entries.sort(Map.Entry.comparingByKey(order));
        return list(entries, (out, entry) -> {
            key.accept(out, entry.getKey());
            value.accept(out, entry.getValue());
        });
    }

    public <V> ByteWriter stringMap(Map<String, V> map, BiConsumer<ByteWriter, V> value) {
        return map(map, KEY_ORDER, ByteWriter::string, value);
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(buffer.length * 2, size + more));
        }
    }
}
