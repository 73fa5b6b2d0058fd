package org.evo4j.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.proof.BlockInfo;

/** A quorum's signature on a block, as a node reports it. */
public record BlockSignature(
        BlockInfo block, int quorumType, Bytes quorumHash, int round, Bytes blockIdHash, Bytes signature) {
    private static final int PRECOMMIT = 2;
    private static final byte[] VOTE_REQUEST = "dpbvote".getBytes(UTF_8);

    /** Returns what the quorum signed, if this block has this state root. */
    public byte[] digest(Bytes root) {
        byte[] vote = littleEndian(20)
                .putInt(PRECOMMIT)
                .putLong(block.height())
                .putLong(Integer.toUnsignedLong(round))
                .array();
        byte[] voteHash = Hashes.sha256(
                vote,
                blockIdHash.toArray(),
                stateId(block, root),
                block.chainId().getBytes(UTF_8));
        byte[] requestId = Hashes.sha256(
                VOTE_REQUEST,
                littleEndian(12).putLong(block.height()).putInt(round).array());
        return Hashes.doubleSha256(
                new byte[] {(byte) quorumType}, reverse(quorumHash.toArray()), reverse(requestId), reverse(voteHash));
    }

    /** The hash of a length-prefixed protobuf message, which leaves out fields that are zero. */
    public static byte[] stateId(BlockInfo block, Bytes root) {
        ByteBuffer state = littleEndian(80).put((byte) 0);
        state.put((byte) 0x09).putLong(block.protocol().number());
        if (block.height() != 0) {
            state.put((byte) 0x11).putLong(block.height());
        }
        state.put((byte) 0x1a).put((byte) root.size()).put(root.toArray());
        if (block.coreHeight() != 0) {
            state.put((byte) 0x25).putInt((int) block.coreHeight());
        }
        if (block.time().toEpochMilli() != 0) {
            state.put((byte) 0x29).putLong(block.time().toEpochMilli());
        }
        byte[] bytes = new byte[state.position()];
        state.put(0, (byte) (bytes.length - 1)).get(0, bytes);
        return Hashes.sha256(bytes);
    }

    private static ByteBuffer littleEndian(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] reverse(byte[] bytes) {
        byte[] reversed = new byte[bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            reversed[i] = bytes[bytes.length - 1 - i];
        }
        return reversed;
    }
}
