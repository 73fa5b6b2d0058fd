package org.evo4j.bench;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.read.Reads;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ReadResponse;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.support.Corpus;
import org.evo4j.verify.BlockSignature;
import org.evo4j.verify.Page;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import tools.jackson.databind.JsonNode;

/** Verifying a recorded mainnet answer, a name looked up through an index: from the query and the response's bytes. */
@State(Scope.Benchmark)
public class MainnetAnswer {
    private final JsonNode record = recorded("mainnet/dpns_name/");
    private final byte[] response = Corpus.hex(record, "responseHex");
    private final DocumentType type =
            DataContract.fromBytes(Corpus.hex(record, "contractHex")).documentType("domain");
    private final ProtocolVersion protocol =
            ProtocolVersion.of(record.path("protocolVersion").asInt());
    private final Network network = Network.mainnet();
    private final QuorumKeys keys = QuorumKeys.fixed(
            Map.of(Bytes.of(Corpus.hex(record, "quorumHash")), Bytes.of(Corpus.hex(record, "quorumPublicKeyHex"))));
    private final Verifier experienced = newVerifier();

    @Benchmark
    public Document verifyFirst() {
        return verify(newVerifier()).value().documents().get(0);
    }

    /** The verifier remembers only signatures, so the same bytes cost what another answer from their block would. */
    @Benchmark
    public Document verifyAgain() {
        return verify(experienced).value().documents().get(0);
    }

    Map<String, Object> forPeer() {
        Proof proof;
        try {
            ReadResponse parsed = ReadResponse.parseFrom(response);
            proof = (parsed.hasV1() ? parsed.getV1() : parsed.getV0()).getProof();
        } catch (InvalidProtocolBufferException e) {
            throw new UncheckedIOException(e);
        }
        Verified<Page> verified = verify(experienced);
        BlockSignature signature = new BlockSignature(
                verified.block(),
                proof.getQuorumType(),
                Bytes.of(proof.getQuorumHash().toByteArray()),
                proof.getRound(),
                Bytes.of(proof.getBlockIdHash().toByteArray()),
                Bytes.of(proof.getSignature().toByteArray()));
        return Map.of(
                "record",
                record,
                "contractRecord",
                recorded("recorded/document_list_drive_query/getDataContract-pv9"),
                "grovedbProof",
                Bytes.of(proof.getGrovedbProof().toByteArray()).toHex(),
                "digest",
                Bytes.of(signature.digest(verified.root())).toHex(),
                "signature",
                signature.signature().toHex());
    }

    private static JsonNode recorded(String name) {
        return Corpus.rows("proofs").stream()
                .filter(row -> row.path("name").asString().startsWith(name))
                .findFirst()
                .orElseThrow();
    }

    private Verifier newVerifier() {
        return new Verifier(network.chainId(), network.quorumType(), keys);
    }

    private Verified<Page> verify(Verifier verifier) {
        DocumentQuery query = DocumentQuery.of(type)
                .where("normalizedParentDomainName", Operator.EQUAL, "dash")
                .where("normalizedLabel", Operator.EQUAL, "pau1")
                .limit(1);
        return Reads.documents(query).answeredBy(response, protocol).verify(verifier);
    }
}
