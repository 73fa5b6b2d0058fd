package org.evo4j.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;

/**
 * Reads untrusted bytes: bincode (big-endian, variable-length integers) and the fixed-width and LEB128 numbers of
 * stored documents. No length is believed beyond the bytes that remain. A {@code long} holds a u64's bits.
 */
public final class ByteReader {
    private final byte[] bytes;
    private final int end;
    private final String what;
    private int position;

    /** Reads the array without copying it. {@code what} names the content in errors. */
    public ByteReader(byte[] bytes, String what) {
        this(bytes, 0, bytes.length, what);
    }

    private ByteReader(byte[] bytes, int position, int end, String what) {
        this.bytes = bytes;
        this.position = position;
        this.end = end;
        this.what = what;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return end - position;
    }

    public DecodeException error(String problem) {
        return new DecodeException("invalid " + what + " at byte " + position + ": " + problem);
    }

    public void expectEnd() {
        if (position != end) {
            throw error(remaining() + " bytes follow its end");
        }
    }

    public int u8() {
        return bytes[take(1)] & 0xff;
    }

    public boolean bool() {
        int value = u8();
        if (value > 1) {
            throw error("expected 0 or 1 but found " + value);
        }
        return value == 1;
    }

    /** An unsigned big-endian number of up to eight bytes. */
    public long fixed(int width) {
        long value = 0;
        for (int i = take(width); i < position; i++) {
            value = value << 8 | (bytes[i] & 0xff);
        }
        return value;
    }

    public long leb128() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            int next = u8();
            if (shift == 63 && next > 1) {
                throw error("a number exceeds 64 bits");
            }
            value |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                return value;
            }
        }
    }

    public long u64() {
        int first = u8();
        if (first > 0xfd) {
            throw error("a number exceeds 64 bits");
        }
        return first <= 250 ? first : fixed(2 << (first - 0xfb));
    }

    public long u32() {
        return atMost(0xffff_ffffL);
    }

    public int u16() {
        return (int) atMost(0xffff);
    }

    public long i64() {
        long zigzag = u64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    public BigInteger u128() {
        int first = u8();
        if (first == 0xff) {
            throw error("a number exceeds 128 bits");
        }
        return first <= 250 ? BigInteger.valueOf(first) : new BigInteger(1, raw(2 << (first - 0xfb)));
    }

    public BigInteger i128() {
        BigInteger zigzag = u128();
        return zigzag.testBit(0) ? zigzag.shiftRight(1).not() : zigzag.shiftRight(1);
    }

    /** A variant tag or version. One above {@code newest} comes from a newer network. */
    public int tag(String name, int newest) {
        long tag = u32();
        if (tag > newest) {
            throw new UpgradeRequiredException(name + " " + tag);
        }
        return (int) tag;
    }

    /** A bincode length, or a count of items of at least one byte each. */
    public int length() {
        return bounded(u64());
    }

    /** Checks a length or count against the bytes that remain. */
    public int bounded(long length) {
        if (length < 0 || length > remaining()) {
            throw error("it claims " + Long.toUnsignedString(length) + " more bytes or items, but " + remaining()
                    + " bytes remain");
        }
        return (int) length;
    }

    public byte[] raw(int length) {
        return Arrays.copyOfRange(bytes, take(length), position);
    }

    public Bytes bytes(int length) {
        return Bytes.of(bytes, take(length), length);
    }

    public Bytes bytes() {
        return bytes(length());
    }

    /** The bytes read since an earlier {@link #position()}. */
    public Bytes since(int start) {
        return Bytes.of(bytes, start, position - start);
    }

    /** Consumes the next bytes and returns a reader over them alone. */
    public ByteReader slice(int length) {
        int start = take(length);
        return new ByteReader(bytes, start, position, what);
    }

    public Identifier identifier() {
        return Identifier.of(raw(Identifier.SIZE));
    }

    public String string() {
        return string(length());
    }

    public String string(int length) {
        int start = take(length);
        String text = new String(bytes, start, length, UTF_8);
        // The fast constructor hides damage behind U+FFFD, so only then is the strict comparison needed.
        if (text.indexOf(0xfffd) >= 0 && !ByteBuffer.wrap(bytes, start, length).equals(UTF_8.encode(text))) {
            throw error("text is not UTF-8");
        }
        return text;
    }

    public <T> Optional<T> optional(Function<ByteReader, T> item) {
        return bool() ? Optional.of(item.apply(this)) : Optional.empty();
    }

    public OptionalLong optionalU64() {
        return bool() ? OptionalLong.of(u64()) : OptionalLong.empty();
    }

    public <T> List<T> list(Function<ByteReader, T> item) {
        List<T> items = new ArrayList<>();
        for (int left = length(); left > 0; left--) {
            items.add(item.apply(this));
        }
        return Collections.unmodifiableList(items);
    }

    /** A map in the order read. As on a node, the last of two equal keys wins. */
    public <K, V> Map<K, V> map(Function<ByteReader, K> key, Function<ByteReader, V> value) {
        Map<K, V> map = new LinkedHashMap<>();
        for (int left = length(); left > 0; left--) {
            map.put(key.apply(this), value.apply(this));
        }
        return Collections.unmodifiableMap(map);
    }

    private long atMost(long max) {
        long value = u64();
        if (value < 0 || value > max) {
            throw error(Long.toUnsignedString(value) + " exceeds " + max);
        }
        return value;
    }

    private int take(int length) {
        if (length < 0 || length > end - position) {
            throw error("it ends early; " + length + " more bytes were expected and " + remaining() + " remain");
        }
        position += length;
        return position - length;
    }
}
