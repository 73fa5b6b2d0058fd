package org.evo4j.block;

import org.evo4j.Bytes;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;

/** What a vote names a block by. */
record BlockId(Bytes hash, long partCount, Bytes partsHash, Bytes stateId) {
    static BlockId read(Message id) {
        return new BlockId(id.bytes(1), id.uint32(2), id.bytes(3), id.bytes(4));
    }

    /** Returns its leaf in the next block's header. */
    Bytes leaf() {
        return withoutState().bytes(3, stateId).toBytes();
    }

    /** Returns the hash that a vote holds beside the state id. */
    Bytes hashInVote() {
        Bytes id = withoutState().toBytes();
        return Bytes.of(Hashes.sha256(new ByteWriter().leb128(id.size()).raw(id).toArray()));
    }

    private Canonical withoutState() {
        return new Canonical()
                .bytes(1, hash)
                .nested(2, new Canonical().number(1, partCount).bytes(2, partsHash));
    }
}
