package org.evo4j.funds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.support.Corpus;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Transitions of identities and credits that other SDKs made, or that a network recorded. */
class FundsCorpusTest {
    @TestFactory
    Stream<DynamicTest> theCorpus() {
        return tests(Corpus.rows("identity-transitions"));
    }

    @TestFactory
    Stream<DynamicTest> theCommittedVectors() {
        return tests(Corpus.vectors("identity-transitions"));
    }

    private static Stream<DynamicTest> tests(List<JsonNode> rows) {
        return rows.stream().map(row -> dynamicTest(row.get("name").asString(), () -> check(row)));
    }

    private static void check(JsonNode row) {
        byte[] bytes = Corpus.hex(row, "hex");
        SignedTransition signed = SignedTransition.fromBytes(bytes);
        FundsTransition transition = signed.funds().orElseThrow().transition();

        Corpus.assertMatches(row.get("expected"), Json.write(signed.toMap()));
        assertThat(signed.kind()).isEqualTo(TransitionKind.OTHER);
        if (row.has("signableHex")) {
            assertThat(transition.signableBytes()).isEqualTo(Corpus.hex(row, "signableHex"));
        }
        signerOf(row, signed)
                .ifPresent(signer -> assertThat(
                                signer.sign(transition, Bytes.EMPTY).toBytes())
                        .isEqualTo(bytes));
        for (int length = 40; length < bytes.length; length += 7) {
            assertThat(SignedTransition.fromBytes(Arrays.copyOf(bytes, length)).operation())
                    .isEqualTo("other");
        }
    }

    /** evo4j signs for an identity, or for the key of one address. */
    private static Optional<TransitionSigner> signerOf(JsonNode row, SignedTransition signed) {
        FundsTransition transition = signed.funds().orElseThrow().transition();
        boolean byIdentity = transition instanceof FundsTransition.ByIdentity;
        JsonNode secret = byIdentity
                ? row.path("privateKeyHex")
                : row.path("inputPrivateKeysHex").path(0).path(0);
        boolean byOneKey = transition.inputs().size() == 1
                && transition.inputs().get(0).address().isKeyHash()
                && !(transition instanceof FundsTransition.AddressFunding);
        if (!secret.isString() || !(byIdentity || byOneKey)) {
            return Optional.empty();
        }
        PrivateKeySigner own = Signer.fromHex(secret.asString());
        KeyRing ring = KeyRing.of(own)
                .with(row.path("newPrivateKeysHex")
                        .valueStream()
                        .map(key -> Signer.fromHex(key.asString()))
                        .toArray(PrivateKeySigner[]::new));
        IdentityKey key = IdentityKey.of(
                byIdentity ? signed.keyId() : 0,
                Purpose.TRANSFER,
                SecurityLevel.CRITICAL,
                KeyType.ECDSA_SECP256K1,
                own.publicKey());
        return Optional.of(TransitionSigner.choose(ring, List.of(key), KeyRule.forPayments(), Instant.EPOCH));
    }
}
