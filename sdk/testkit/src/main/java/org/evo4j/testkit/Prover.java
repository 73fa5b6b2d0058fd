package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.random.RandomGenerator;
import org.evo4j.contract.DataContract;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.testkit.chain.State;

/** Proves one node's answers, honestly or not. */
final class Prover {
    private static final List<PathQuery> UNASKED =
            List.of(PathQuery.element(DrivePaths.balance(DataContract.UNASSIGNED)));

    /** A proof, and the block that it claims to be of. */
    record Proved(Proof proof, ResponseMetadata metadata) {}

    private final Cluster cluster;
    private List<PathQuery> previous = UNASKED;

    Prover(Cluster cluster) {
        this.cluster = cluster;
    }

    Proved prove(Block view, List<PathQuery> queries, Reply reply) {
        Proof proof = view.prove(queries);
        if (reply.has(Fault.WRONG_ANSWER)) {
            Proof other = view.prove(previous);
            proof = other.equals(proof) ? view.prove(UNASKED) : other;
        }
        previous = queries;
        if (reply.has(Fault.UNKNOWN_QUORUM)) {
            proof = proof.toBuilder()
                    .setQuorumHash(flipBit(proof.getQuorumHash(), cluster.random))
                    .build();
        }
        Proved honest = new Proved(proof, view.metadata());
        return reply.has(Fault.BAD_PROOF) ? spoil(honest, view, queries) : honest;
    }

    private Proved spoil(Proved honest, Block view, List<PathQuery> queries) {
        Proof.Builder proof = honest.proof.toBuilder();
        ResponseMetadata.Builder metadata = honest.metadata.toBuilder();
        ByteString tree = proof.getGrovedbProof();
        switch (cluster.random.nextInt(5)) {
            case 0 -> proof.setSignature(flipBit(proof.getSignature(), cluster.random));
            case 1 -> metadata.setHeight(metadata.getHeight() + 1_000);
            case 2 -> proof.setGrovedbProof(tree.substring(0, cluster.random.nextInt(tree.size())));
            case 3 -> proof.setGrovedbProof(flipBit(tree, cluster.random));
            // Sound in itself, and shows everything as absent. Only the signature gives it away.
            default ->
                proof.setGrovedbProof(ByteString.copyFrom(State.EMPTY.grove().prove(queries, view.info.protocol())));
        }
        return new Proved(proof.build(), metadata.build());
    }

    static ByteString flipBit(ByteString bytes, RandomGenerator random) {
        byte[] copy = bytes.toByteArray();
        copy[random.nextInt(copy.length)] ^= (byte) (1 << random.nextInt(8));
        return ByteString.copyFrom(copy);
    }
}
