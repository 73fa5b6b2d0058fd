package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.time.Instant;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proto.BlockEntry;
import org.evo4j.proto.SignedHeader;
import org.evo4j.verify.BlockSignature;
import org.jspecify.annotations.Nullable;

/** A block without its state: all that proves its transitions. It is signed only when someone asks for a proof. */
final class HashedBlock {
    static final int VERSION = 14;

    private static final ByteString NOTHING = new HashTree(List.of()).root();
    private static final ByteString CONSENSUS = BlockHashes.sha256("evo4j devnet consensus".getBytes(UTF_8));

    final BlockInfo info;
    final List<Included> transitions;
    final SignedHeader.Header header;
    final SignedHeader.Id id;
    private final Quorum quorum;
    private @Nullable SignedHeader signed;

    /** The hashes of the last commit, the validators, the consensus and the parts are made up. No proof opens them. */
    HashedBlock(Block block, SignedHeader.Id previous) {
        info = block.info;
        transitions = block.transitions;
        quorum = block.quorum;
        List<BlockEntry> entries = entries();
        ByteString validators = ByteString.copyFrom(quorum.hash().toArray());
        Instant time = info.time();
        header = SignedHeader.Header.newBuilder()
                .setBlockVersion(VERSION)
                .setProtocolVersion(info.protocol().number())
                .setChainId(info.chainId())
                .setHeight(info.height())
                .setCoreHeight((int) info.coreHeight())
                .setSeconds(time.getEpochSecond())
                .setNanos(time.getNano())
                .setPrevious(previous)
                .setLastCommitHash(BlockHashes.sha256(previous.getHash().toByteArray()))
                .setDataHash(BlockHashes.dataTree(entries).root())
                .setValidatorsHash(validators)
                .setNextValidatorsHash(validators)
                .setConsensusHash(CONSENSUS)
                .setNextConsensusHash(CONSENSUS)
                .setAppHash(ByteString.copyFrom(block.state.grove().rootHash()))
                .setResultsHash(BlockHashes.resultTree(entries).root())
                .setEvidenceHash(NOTHING)
                .setProposer(DevnetNode.proTxHash(block.proposer))
                .setProposedVersion(info.protocol().number())
                .build();
        ByteString hash = BlockHashes.of(header);
        id = SignedHeader.Id.newBuilder()
                .setHash(hash)
                .setPartCount(1)
                .setPartsHash(BlockHashes.sha256(hash.toByteArray()))
                .setStateId(ByteString.copyFrom(BlockSignature.stateId(info, root())))
                .build();
    }

    List<BlockEntry> entries() {
        return transitions.stream().map(Included::entry).toList();
    }

    SignedHeader signed() {
        if (signed == null) {
            Bytes idHash = Bytes.of(BlockHashes.of(id).toByteArray());
            byte[] digest = new BlockSignature(info, Quorum.TYPE, quorum.hash(), 0, idHash, Bytes.EMPTY).digest(root());
            signed = SignedHeader.newBuilder()
                    .setHeader(header)
                    .setId(id)
                    .setQuorumType(Quorum.TYPE)
                    .setQuorumHash(ByteString.copyFrom(quorum.hash().toArray()))
                    .setSignature(ByteString.copyFrom(quorum.sign(digest)))
                    .build();
        }
        return signed;
    }

    private Bytes root() {
        return Bytes.of(header.getAppHash().toByteArray());
    }
}
