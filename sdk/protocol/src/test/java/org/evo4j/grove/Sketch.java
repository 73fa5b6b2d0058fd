package org.evo4j.grove;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteWriter;

/** Operations written by hand, with the hash of the subtree that an honest reading gives them. */
final class Sketch {
    private final byte[] ops;
    private final byte[] keyValueHash;
    private final byte[] hash;

    private Sketch(byte[] ops, byte[] keyValueHash, byte[] hash) {
        this.ops = ops;
        this.keyValueHash = keyValueHash;
        this.hash = hash;
    }

    byte[] ops() {
        return ops;
    }

    byte[] hash() {
        return hash;
    }

    static Bytes text(String text) {
        return Bytes.of(text.getBytes(UTF_8));
    }

    static byte[] itemBytes(String value) {
        return Element.item(text(value)).toBytes();
    }

    /** A node with any operation: the key, the element unless null, then the rest of its operands. */
    static Sketch node(int op, String key, byte[] element, byte[] valueHash, byte[]... rest) {
        ByteWriter out = new ByteWriter().u8(op).u8(key.length()).raw(text(key));
        if (element != null) {
            out.fixed(element.length, OpCode.of(op).lengthWidth()).raw(element);
        }
        Arrays.stream(rest).forEach(out::raw);
        byte[] keyValue = MerkHash.keyValue(text(key).toArray(), valueHash);
        return new Sketch(out.toArray(), keyValue, MerkHash.node(keyValue, null, null, null));
    }

    static Sketch item(String key) {
        return item(0x03, key);
    }

    static Sketch item(int op, String key) {
        return node(op, key, itemBytes(key), MerkHash.value(itemBytes(key)));
    }

    static Sketch boundary(String key) {
        byte[] hash = MerkHash.value(itemBytes(key));
        return node(0x05, key, null, hash, hash);
    }

    static Sketch tree(String key, boolean claimsEmpty, byte[] root) {
        byte[] element = Element.tree(claimsEmpty ? Optional.empty() : Optional.of(text("root")))
                .toBytes();
        byte[] hash = MerkHash.combine(MerkHash.value(element), root);
        return node(0x04, key, element, hash, hash);
    }

    Sketch collapsed() {
        return new Sketch(new ByteWriter().u8(0x01).raw(hash).toArray(), keyValueHash, hash);
    }

    Sketch hidden() {
        return new Sketch(new ByteWriter().u8(0x02).raw(keyValueHash).toArray(), keyValueHash, hash);
    }

    Sketch hashing(byte[] numbers) {
        return new Sketch(ops, keyValueHash, MerkHash.node(keyValueHash, null, null, numbers));
    }

    Sketch between(Sketch left, Sketch right) {
        return new Sketch(
                concat(left.ops, ops, new byte[] {0x10}, right.ops, new byte[] {0x11}),
                keyValueHash,
                MerkHash.node(keyValueHash, left.hash, right.hash, null));
    }

    static byte[] concat(byte[]... parts) {
        ByteWriter out = new ByteWriter();
        Arrays.stream(parts).forEach(out::raw);
        return out.toArray();
    }

    /** A layer of the second envelope. */
    static byte[] layer(byte[] ops, Map<String, byte[]> below) {
        return new ByteWriter()
                .u8(0)
                .bytes(ops)
                .stringMap(below, ByteWriter::raw)
                .toArray();
    }

    byte[] layer() {
        return layer(ops, Map.of());
    }

    static GroveProof proof(byte[] ops, Map<String, byte[]> below) {
        return GroveProof.parse(concat(new byte[] {1}, layer(ops, below)));
    }

    GroveProof proof() {
        return proof(ops, Map.of());
    }
}
