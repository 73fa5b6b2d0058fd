package org.evo4j.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.proof.BlockInfo;
import org.evo4j.verify.BlockSignature;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/** An honest block of three transitions, for tests to spoil. Its quorum signs by repeating the digest, which costs no pairing. */
final class SmallBlock {
    static final long HEIGHT = 70;
    static final List<ProvedTransition> TRANSITIONS = List.of(
            new ProvedTransition(text("first"), 0, 900),
            new ProvedTransition(text("second"), 40101, 500),
            new ProvedTransition(text("third"), 0, 0));

    private static final Bytes QUORUM = hash("quorum");
    private static final List<Bytes> DATA = leaves(Entry::dataLeaf);
    private static final List<Bytes> RESULTS = leaves(Entry::resultLeaf);

    static final Proto HEADER = Proto.of(14, 15, text("chain"), HEIGHT, 2_000, 1_800_000_000, 7_000_001)
            .with(8, Proto.of(hash("previous"), 1, hash("its parts"), hash("its state")))
            .with(10, MerkleTree.root(DATA))
            .with(15, hash("state"))
            .with(16, MerkleTree.root(RESULTS))
            .with(18, hash("proposer"));
    static final Proto PROOF = signed(HEADER);
    static final BlockInfo INFO = new Header(HEADER.parsed()).info();

    private SmallBlock() {}

    static Bytes text(String text) {
        return Bytes.of(text.getBytes(UTF_8));
    }

    static Bytes hash(String text) {
        return Bytes.of(Hashes.sha256(text.getBytes(UTF_8)));
    }

    static Verifier verifier() {
        return verifier("chain", 4);
    }

    static Verifier verifier(String chainId, int quorumType) {
        return verifier(chainId, quorumType, signature -> true);
    }

    /** A fuzzer could work out how to sign, so this one takes no signature but the honest block's. */
    static Verifier verifierOfThisBlockAlone() {
        return verifier("chain", 4, PROOF.get(6)::equals);
    }

    private static Verifier verifier(String chainId, int quorumType, Predicate<Bytes> issued) {
        return new Verifier(
                chainId,
                quorumType,
                (type, quorum) -> Optional.of(Bytes.of(new byte[48])).filter(key -> quorum.equals(QUORUM)),
                (key, digest, signature) ->
                        issued.test(Bytes.of(signature)) && Arrays.equals(signature, Arrays.copyOf(digest, 96)));
    }

    static Proto signed(Proto fields) {
        Header header = new Header(fields.parsed());
        Proto id = Proto.of(
                header.hash(), 1, hash("parts"), Bytes.of(BlockSignature.stateId(header.info(), header.appHash())));
        byte[] digest = new BlockSignature(
                        header.info(), 4, QUORUM, 2, BlockId.read(id.parsed()).hashInVote(), Bytes.EMPTY)
                .digest(header.appHash());
        return Proto.of(fields, id, 2, QUORUM, 4, Bytes.of(Arrays.copyOf(digest, 96)));
    }

    static Proto entry(int index) {
        ProvedTransition transition = TRANSITIONS.get(index);
        return Proto.of(transition.bytes(), transition.hash(), transition.code(), Bytes.EMPTY, transition.fee());
    }

    static Proto paths(int index) {
        return Proto.of(index, 3, path(DATA, index), path(RESULTS, index));
    }

    static Proto withPaths(int index) {
        return entry(index).with(6, paths(index));
    }

    static Bytes ownerResponse(Proto proof, Proto... entries) {
        return Proto.of(Proto.of(List.of(entries), proof)).toBytes();
    }

    static Proto block(Proto proof, Proto... entries) {
        return Proto.of().with(7, List.of(entries)).with(8, proof);
    }

    static Bytes page(Proto... blocks) {
        return Proto.of(Proto.of(List.of(blocks))).toBytes();
    }

    static Verified<List<ProvedTransition>> verifyOwner(Bytes response) {
        return BlockResponses.ofOwner(response, HEIGHT).verify(verifier());
    }

    static List<Verified<List<ProvedTransition>>> verifyPage(Bytes response, int count) {
        return BlockResponses.ofBlocks(response, HEIGHT, count).stream()
                .map(block -> block.verify(verifier()))
                .toList();
    }

    private static List<Bytes> leaves(Function<Entry, Bytes> leaf) {
        return IntStream.range(0, 3)
                .mapToObj(index -> leaf.apply(Entry.read(entry(index).parsed())))
                .toList();
    }

    private static List<Bytes> path(List<Bytes> leaves, int index) {
        return index == 2
                ? List.of(MerkleTree.root(leaves.subList(0, 2)))
                : List.of(MerkleTree.root(List.of(leaves.get(1 - index))), MerkleTree.root(leaves.subList(2, 3)));
    }
}
