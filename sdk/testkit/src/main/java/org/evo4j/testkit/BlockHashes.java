package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.proto.BlockEntry;
import org.evo4j.proto.SignedHeader;

/** How Tenderdash hashes a block. It is written apart from the verifier, on protobuf's own encoder. */
final class BlockHashes {
    private BlockHashes() {}

    static HashTree dataTree(List<BlockEntry> entries) {
        return new HashTree(entries.stream().map(BlockEntry::getHash).toList());
    }

    static HashTree resultTree(List<BlockEntry> entries) {
        return new HashTree(entries.stream()
                .map(entry -> number(1, entry.getCode())
                        .concat(bytes(2, entry.getResultData()))
                        .concat(number(6, entry.getFee())))
                .toList());
    }

    static ByteString of(SignedHeader.Header header) {
        SignedHeader.Id previous = header.getPrevious();
        return new HashTree(List.of(
                        number(1, header.getBlockVersion()).concat(number(2, header.getProtocolVersion())),
                        bytes(1, header.getChainIdBytes()),
                        number(1, header.getHeight()),
                        ByteString.EMPTY,
                        number(1, header.getSeconds()).concat(number(2, header.getNanos())),
                        hashAndParts(previous).concat(bytes(3, previous.getStateId())),
                        bytes(1, header.getLastCommitHash()),
                        bytes(1, header.getDataHash()),
                        bytes(1, header.getValidatorsHash()),
                        bytes(1, header.getNextValidatorsHash()),
                        bytes(1, header.getConsensusHash()),
                        bytes(1, header.getNextConsensusHash()),
                        bytes(1, header.getAppHash()),
                        bytes(1, header.getResultsHash()),
                        bytes(1, header.getEvidenceHash()),
                        bytes(1, header.getProposer()),
                        number(1, header.getProposedVersion())))
                .root();
    }

    /** Returns what votes and state proofs name a block by. */
    static ByteString of(SignedHeader.Id id) {
        ByteString content = hashAndParts(id);
        return sha256(new ByteWriter()
                .leb128(content.size())
                .raw(content.toByteArray())
                .toArray());
    }

    static ByteString sha256(byte[] bytes) {
        return ByteString.copyFrom(Hashes.sha256(bytes));
    }

    private static ByteString hashAndParts(SignedHeader.Id id) {
        ByteString parts = number(1, id.getPartCount()).concat(bytes(2, id.getPartsHash()));
        return bytes(1, id.getHash()).concat(message(2, parts));
    }

    private static ByteString number(int field, long value) {
        return value == 0
                ? ByteString.EMPTY
                : write(CodedOutputStream.computeInt64Size(field, value), out -> out.writeInt64(field, value));
    }

    private static ByteString bytes(int field, ByteString value) {
        return value.isEmpty() ? value : message(field, value);
    }

    private static ByteString message(int field, ByteString content) {
        return write(CodedOutputStream.computeBytesSize(field, content), out -> out.writeBytes(field, content));
    }

    private interface Field {
        void writeTo(CodedOutputStream out) throws IOException;
    }

    private static ByteString write(int size, Field field) {
        byte[] bytes = new byte[size];
        try {
            field.writeTo(CodedOutputStream.newInstance(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteString.copyFrom(bytes);
    }
}
