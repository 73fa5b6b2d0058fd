package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.evo4j.Bytes;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.proto.SharedKeyHashResponse;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Alters the answers that real nodes gave. */
class ProofMutationTest extends Mutations {
    ProofMutationTest() {
        super(Corpus.rows("proofs"));
    }

    @Test
    void secondProofMustBeOfTheSignedState() throws Exception {
        JsonNode row = row(
                "fetch_identity_by_non_unique_public_keys/" + TWO_PROOFS,
                found ->
                        !found.get("expected").isEmpty() && !found.get("params").has("startAfter"));
        byte[] older = ReadResponse.parseFrom(
                        Corpus.hex(row("epoch_fetch/getIdentity-pv9", any -> true), "responseHex"))
                .getV0()
                .getProof()
                .getGrovedbProof()
                .toByteArray();
        var response = SharedKeyHashResponse.parseFrom(Corpus.hex(row, "responseHex")).toBuilder();
        response.getV0Builder().getProofsBuilder().setIdentity(ByteString.copyFrom(older));
        assertThat(answeredBy(row, response.build().toByteArray()).verify().toString())
                .contains("another state");
    }

    @Test
    void everySignedFieldIsChecked() throws Exception {
        JsonNode row = row("mainnet/identity", any -> true);
        ByteString infinity =
                ByteString.copyFrom(Bytes.fromHex("c0" + "00".repeat(95)).toArray());
        ByteString otherHash = ByteString.copyFrom(new byte[32]);
        List<BiConsumer<Proof.Builder, ResponseMetadata.Builder>> changes = List.of(
                (proof, block) -> block.setHeight(block.getHeight() + 1),
                (proof, block) -> block.setCoreHeight(block.getCoreHeight() + 1),
                (proof, block) -> block.setTimeMs(block.getTimeMs() + 1),
                (proof, block) -> block.setProtocolVersion(14),
                (proof, block) -> block.setProtocolVersion(0),
                (proof, block) -> block.setChainId("evo2"),
                (proof, block) -> proof.setRound(proof.getRound() + 1),
                (proof, block) -> proof.setQuorumType(proof.getQuorumType() + 256),
                (proof, block) -> proof.setQuorumHash(otherHash),
                (proof, block) -> proof.setBlockIdHash(otherHash),
                (proof, block) -> proof.setSignature(infinity),
                (proof, block) -> proof.clearSignature());
        for (var change : changes) {
            ReadResponse.Builder response = ReadResponse.parseFrom(Corpus.hex(row, "responseHex")).toBuilder();
            change.accept(
                    response.getV0Builder().getProofBuilder(),
                    response.getV0Builder().getMetadataBuilder());
            assertThat(answeredBy(row, response.build().toByteArray()).verify().verified())
                    .isFalse();
        }
    }

    private JsonNode row(String name, Predicate<JsonNode> test) {
        return rows.stream()
                .filter(row -> row.get("name").asString().contains(name))
                .filter(test)
                .findFirst()
                .orElseThrow();
    }
}
