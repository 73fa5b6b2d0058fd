package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.evo4j.Bytes;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Read;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.SharedKeyHashResponse;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.Devnet;
import org.evo4j.value.Json;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** No altered answer is accepted with another result. */
abstract class Mutations {
    static final String TWO_PROOFS = "getIdentityByNonUniquePublicKeyHash";

    final List<JsonNode> rows;
    private final Random random = new Random(4);
    private int refused;
    private int harmless;

    Mutations(List<JsonNode> rows) {
        this.rows = rows;
    }

    /** A recorded row, whose quorum signs what it really signed and nothing else. That spares a pairing for each lie. */
    private final class Case {
        final JsonNode row;
        final Verifier verifier;
        final Verdict honest;
        private List<Bytes> signed;

        Case(JsonNode row) {
            this.row = row;
            Bytes key = Bytes.of(Corpus.hex(row, "quorumPublicKeyHex"));
            verifier = new Verifier(
                    row.get("chainId").asString(),
                    row.get("quorumType").asInt(),
                    (type, hash) -> Optional.of(key),
                    (unused, digest, signature) -> {
                        List<Bytes> seen = List.of(Bytes.of(digest), Bytes.of(signature));
                        signed = signed == null ? seen : signed;
                        return seen.equals(signed);
                    });
            honest = answeredBy(row, Corpus.hex(row, "responseHex")).verify(verifier);
            assertThat(honest.verified()).isTrue();
        }

        void offer(byte[] response, Object lie) {
            if (Arrays.equals(response, Corpus.hex(row, "responseHex"))) {
                return;
            }
            Verdict verdict = answeredBy(row, response).verify(verifier);
            if (verdict.verified()) {
                check(verdict, honest, row.get("name") + " with " + lie);
                harmless++;
            } else {
                refused++;
            }
        }
    }

    /** Judges an altered answer that verified. */
    void check(Verdict altered, Verdict honest, String what) {
        assertThat(altered).as(what).isEqualTo(honest);
    }

    /** The answers of a devnet's first node, as rows. */
    static List<JsonNode> recorded(Devnet devnet, List<Read<?>> reads) {
        Network network = devnet.network();
        Verifier verifier = new Verifier(
                network.chainId(), network.quorumType(), network.quorumKeys().orElseThrow());
        ManagedChannel channel = InProcessChannelBuilder.forName(
                        network.addresses().get(0).getHost())
                .directExecutor()
                .build();
        ProtocolVersion protocol = devnet.chain().block().protocol();
        List<JsonNode> rows = new ArrayList<>();
        for (Read<?> read : reads) {
            Answer<?> answer = read.call(channel, CallOptions.DEFAULT, protocol, true);
            Verified<?> verified = answer.verify(verifier);
            rows.add(((ObjectNode)
                            Corpus.parse(Receipt.of(answer, verified, null).toJson()))
                    .put("name", rows.size() + ", " + read + " at " + protocol)
                    .put("rootHashHex", verified.root().toHex()));
        }
        channel.shutdownNow();
        return rows;
    }

    static String result(JsonNode row) {
        return Json.write(((Verdict.Proved) Receipt.fromJson(row.toString()).verify()).result());
    }

    static Receipt answeredBy(JsonNode row, byte[] response) {
        ObjectNode record = ((ObjectNode) row).deepCopy().remove(List.of("items", "expected"));
        return Receipt.fromJson(
                record.put("responseHex", Bytes.of(response).toHex()).toString());
    }

    @Test
    void bitFlips() {
        for (JsonNode row : rows) {
            Case each = new Case(row);
            for (int i = 0; i < 100; i++) {
                byte[] response = Corpus.hex(row, "responseHex");
                int bit = random.nextInt(8 * response.length);
                response[bit / 8] ^= (byte) (1 << (bit % 8));
                each.offer(response, "bit " + bit);
            }
        }
        assertThat(refused).isGreaterThan(20 * harmless);
    }

    @Test
    void alteredOperationsAndHiddenResults() throws Exception {
        for (JsonNode row : rows) {
            Case each = new Case(row);
            for (ProofEditor.Lie lie : ProofEditor.Lie.values()) {
                for (int i = 0; i < 12; i++) {
                    each.offer(withProof(row, proof -> new ProofEditor(proof).tell(lie, random)), lie);
                }
            }
        }
        // Hiding a neighbour that the query does not need shows that the editor writes well-formed proofs.
        assertThat(harmless).isPositive();
        assertThat(refused).isGreaterThan(4 * harmless);
    }

    @Test
    void answersToOtherRequestsAboutTheSameState() {
        for (JsonNode row : rows) {
            Case each = new Case(row);
            rows.stream()
                    .filter(other ->
                            !other.equals(row) && other.get("rootHashHex").equals(row.get("rootHashHex")))
                    .forEach(other -> each.offer(Corpus.hex(other, "responseHex"), other.get("name")));
        }
        assertThat(refused).isGreaterThan(50);
    }

    private byte[] withProof(JsonNode row, UnaryOperator<byte[]> edit) throws Exception {
        UnaryOperator<ByteString> change = proof -> ByteString.copyFrom(edit.apply(proof.toByteArray()));
        if (row.get("method").asString().equals(TWO_PROOFS)) {
            var response = SharedKeyHashResponse.parseFrom(Corpus.hex(row, "responseHex")).toBuilder();
            var proofs = response.getV0Builder().getProofsBuilder();
            if (proofs.hasIdentity() && random.nextBoolean()) {
                proofs.setIdentity(change.apply(proofs.getIdentity()));
            } else {
                proofs.getKeyHashBuilder()
                        .setGrovedbProof(change.apply(proofs.getKeyHash().getGrovedbProof()));
            }
            return response.build().toByteArray();
        }
        var response = ReadResponse.parseFrom(Corpus.hex(row, "responseHex")).toBuilder();
        Proof.Builder proof = (response.hasV1() ? response.getV1Builder() : response.getV0Builder()).getProofBuilder();
        proof.setGrovedbProof(change.apply(proof.getGrovedbProof()));
        return response.build().toByteArray();
    }
}
