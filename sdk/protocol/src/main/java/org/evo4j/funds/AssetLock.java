package org.evo4j.funds;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.codec.Unsigned;

/**
 * The proof that a Core transaction has locked Dash for credits. evo4j only reads it.
 *
 * @param bytes the whole proof
 * @param txid in the order of its bytes, which is the reverse of its text
 * @param outputIndex among the outputs of the transaction's payload
 * @param coreHeight for a proof by a chain lock
 * @param duffs for a proof by InstantSend, which holds the transaction
 */
public record AssetLock(Bytes bytes, Bytes txid, long outputIndex, OptionalLong coreHeight, OptionalLong duffs) {
    static AssetLock read(ByteReader in) {
        int start = in.position();
        if (in.tag("kind of asset lock proof", 1) == 1) {
            long height = in.u32();
            Bytes txid = in.bytes();
            if (txid.size() != Identifier.SIZE) {
                throw in.error("a transaction id has 32 bytes");
            }
            long index = in.u32();
            return new AssetLock(in.since(start), txid, index, OptionalLong.of(height), OptionalLong.empty());
        }
        in.bytes();
        byte[] transaction = in.bytes().toArray();
        long index = in.u32();
        return new AssetLock(
                in.since(start),
                Bytes.of(Hashes.doubleSha256(transaction)),
                index,
                OptionalLong.empty(),
                lockedBy(transaction, index));
    }

    Identifier identityId() {
        return Identifier.of(Hashes.doubleSha256(new ByteWriter()
                .raw(txid)
                .fixed(Integer.reverseBytes((int) outputIndex), 4)
                .toArray()));
    }

    Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("type", coreHeight.isPresent() ? "chain" : "instant");
        map.put(
                "txid",
                IntStream.range(0, txid.size())
                        .mapToObj(i -> "%02x".formatted(txid.get(txid.size() - 1 - i)))
                        .collect(Collectors.joining()));
        map.put("outputIndex", outputIndex);
        coreHeight.ifPresent(height -> map.put("coreHeight", height));
        duffs.ifPresent(amount -> map.put("duffs", Unsigned.of(amount)));
        return map;
    }

    /** Walks a Core transaction to the outputs of its payload. */
    private static OptionalLong lockedBy(byte[] transaction, long index) {
        ByteReader in = new ByteReader(transaction, "asset lock transaction");
        in.raw(4); // version and type
        for (int left = count(in); left > 0; left--) {
            in.raw(36); // the output that is spent
            in.raw(count(in) + 4); // script and sequence
        }
        amounts(in);
        in.raw(4); // lock time
        ByteReader payload = in.slice(count(in));
        payload.u8();
        List<Long> locked = amounts(payload);
        return index < locked.size() ? OptionalLong.of(locked.get((int) index)) : OptionalLong.empty();
    }

    private static List<Long> amounts(ByteReader in) {
        List<Long> amounts = new ArrayList<>();
        for (int left = count(in); left > 0; left--) {
            amounts.add(Long.reverseBytes(in.fixed(8)));
            in.raw(count(in));
        }
        return amounts;
    }

    private static int count(ByteReader in) {
        int first = in.u8();
        int width = first < 0xfd ? 0 : 2 << (first - 0xfd);
        return in.bounded(width == 0 ? first : Long.reverseBytes(in.fixed(width)) >>> (64 - 8 * width));
    }
}
