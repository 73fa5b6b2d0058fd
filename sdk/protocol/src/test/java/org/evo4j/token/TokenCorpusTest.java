package org.evo4j.token;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.support.Corpus;
import org.evo4j.token.wire.GroupActionIds;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

class TokenCorpusTest {
    @TestFactory
    Stream<DynamicTest> theCorpus() {
        DataContract history = Corpus.rows("contracts").stream()
                .filter(row -> row.get("name").asString().equals("system-token-history"))
                .map(row -> DataContract.fromBytes(Corpus.hex(row, "hex")))
                .findFirst()
                .orElseThrow();
        return Corpus.rows("token-transitions").stream()
                .map(row -> dynamicTest(row.get("name").asString(), () -> {
                    SignedTransition signed = check(row);
                    if (row.has("historyHex")) {
                        checkHistory(
                                signed,
                                Document.fromBytes(
                                        history.documentType(
                                                row.get("historyType").asString()),
                                        Corpus.hex(row, "historyHex")));
                    }
                }));
    }

    private static SignedTransition check(JsonNode row) {
        byte[] bytes = Corpus.hex(row, "hex");
        SignedTransition signed = SignedTransition.fromBytes(bytes);
        Corpus.assertMatches(row.get("expected"), Json.write(signed.toMap()));
        assertThat(signed.kind()).isEqualTo(TransitionKind.OTHER);
        signed.token().ifPresent(token -> {
            TokenTransition transition = token.transition();
            assertThat(token.toBytes()).isEqualTo(bytes);
            assertThat(transition.signableBytes()).isEqualTo(Corpus.hex(row, "signableHex"));
            if (transition.action() instanceof TokenAction.ConfigUpdate update) {
                assertThat(TokenChange.of(
                                update.change().setting(), update.change().value()))
                        .isEqualTo(update.change());
            }
            if (row.has("privateKeyHex")) {
                checkGenerated(row, signed, transition);
            }
        });
        for (int length = 40; length < bytes.length; length += 7) {
            assertThat(SignedTransition.fromBytes(Arrays.copyOf(bytes, length)).operation())
                    .isEqualTo("other");
        }
        return signed;
    }

    private static void checkGenerated(JsonNode row, SignedTransition signed, TokenTransition transition) {
        PrivateKeySigner signer = Signer.fromHex(row.get("privateKeyHex").asString());
        IdentityKey key = IdentityKey.of(
                signed.keyId(),
                Purpose.AUTHENTICATION,
                SecurityLevel.CRITICAL,
                KeyType.ECDSA_SECP256K1,
                signer.publicKey());
        assertThat(TransitionSigner.choose(
                                signer,
                                List.of(key),
                                KeyRule.forTokens(transition.contractId(), transition.operation()),
                                Instant.EPOCH)
                        .sign(transition, Bytes.EMPTY))
                .isEqualTo(signed);
        assertThat(TokenType.deriveId(transition.contractId(), transition.position()))
                .isEqualTo(transition.tokenId());
        transition
                .group()
                .filter(GroupSignature::proposer)
                .ifPresent(group -> assertThat(GroupActionIds.of(
                                transition,
                                ProtocolVersion.of(row.get("protocol").asInt())))
                        .isEqualTo(group.actionId()));
    }

    /** The document shows its own transition, and none that differs from it in a single byte of what it does. */
    private static void checkHistory(SignedTransition signed, Document document) {
        assertThat(signed.isShownBy(Optional.of(document))).isTrue();
        TokenTransition own = signed.token().orElseThrow().transition();
        for (int at = 0; at < own.signableBytes().length; at++) {
            byte[] bytes = signed.toBytes();
            bytes[at] ^= 1;
            SignedToken.fromBytes(bytes)
                    .map(SignedToken::transition)
                    .filter(other -> !(other.action().equals(own.action())
                            && other.note().equals(own.note())))
                    .filter(other -> !(other.action() instanceof TokenAction.Purchase purchase
                            && purchase.amount()
                                    == ((Number) document.get("tokenAmount").orElseThrow()).longValue()))
                    .ifPresent(other -> assertThat(TokenHistory.records(document, other))
                            .as("%s", other)
                            .isFalse());
        }
    }
}
