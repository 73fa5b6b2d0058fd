package org.evo4j.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Security;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.NodeHealth;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.quorum.CoreRpc;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.signing.Signer;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.Sanitizer;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.core.convert.support.DefaultConversionService;
import tools.jackson.databind.json.JsonMapper;

/** Mappers as they come, with no module of ours. */
class JsonFormsTest extends StarterScene {
    enum Jackson {
        TWO,
        THREE;

        String write(Object value) throws IOException {
            return this == TWO
                    ? new ObjectMapper().writeValueAsString(value)
                    : new JsonMapper().writeValueAsString(value);
        }

        /** As caches and session stores are often set up. */
        String writeFields(Object value) throws IOException {
            return this == TWO
                    ? new ObjectMapper()
                            .setVisibility(PropertyAccessor.FIELD, Visibility.ANY)
                            .writeValueAsString(value)
                    : JsonMapper.builder()
                            .changeDefaultVisibility(visible -> visible.withFieldVisibility(Visibility.ANY))
                            .build()
                            .writeValueAsString(value);
        }

        <T> T read(String json, Class<T> type) throws IOException {
            return this == TWO ? new ObjectMapper().readValue(json, type) : new JsonMapper().readValue(json, type);
        }
    }

    record Request(Identifier id, Bytes data, Map<Identifier, Long> amounts) {}

    record Vault(String getSecret) implements Signer {
        @Override
        public byte[] sign(byte[] digest) {
            return digest;
        }
    }

    @ParameterizedTest
    @EnumSource
    void idsAndBytesGoBothWays(Jackson jackson) throws IOException {
        Identifier id = devnet.identity(0).id();
        Request request = new Request(id, Bytes.fromHex("00ff"), Map.of(id, 7L));

        assertThat(jackson.write(request))
                .isEqualTo("{\"id\":\"%s\",\"data\":\"AP8=\",\"amounts\":{\"%s\":7}}".formatted(id, id));
        assertThat(jackson.read(jackson.write(request), Request.class)).isEqualTo(request);
        assertThatThrownBy(() -> jackson.read("{\"id\":\"0\"}", Request.class)).hasMessageContaining("base58");
    }

    @ParameterizedTest
    @EnumSource
    void resultsAndStateAreWrittenAsTheCommandPrintsThem(Jackson jackson) {
        application.run(context -> {
            WriteHandle handle = context.getBean(Outbox.class).submit("key", note("hello"));
            Outcome.Committed outcome = handle.outcome().orElseThrow();
            Receipt receipt = outcome.receipt().orElseThrow();
            PlatformClient client = context.getBean(PlatformClient.class);
            Document document = client.document(devnet.contract().documentType("note"), outcome.documentId())
                    .orElseThrow();
            var identity = client.identity(devnet.identity(0).id()).orElseThrow();

            assertThat(Json.parse(jackson.write(handle.status())).asMap())
                    .containsEntry("state", Value.of("committed"))
                    .containsEntry("documentId", Value.of(outcome.documentId().toString()));
            assertThat(jackson.write(handle)).isEqualTo("{\"key\":\"key\"}");
            assertThat(jackson.write(List.of(outcome, outcome.transition(), document, identity, receipt.verify())))
                    .isEqualTo(Json.write(List.of(
                            outcome.toMap(),
                            outcome.transition().toMap(),
                            document.toMap(),
                            identity.toMap(),
                            receipt.verify().toMap())));
            assertThat(Receipt.fromJson(jackson.write(receipt))).isEqualTo(receipt);
            assertThat(DataContract.fromJson(jackson.write(devnet.contract()))
                            .documentType("note")
                            .schema())
                    .isEqualTo(DataContract.fromJson(devnet.contract().toJson())
                            .documentType("note")
                            .schema());
        });
    }

    @ParameterizedTest
    @EnumSource
    void noSecretIsWritten(Jackson jackson) throws GeneralSecurityException, IOException {
        byte[] key = "hunter2-hunter2-hunter2-hunter2!".getBytes(UTF_8);
        PrivateKey held = KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate();
        URI node = URI.create("https://me:hunter2@127.0.0.1:1/hunter2");
        Identifier id = devnet.identity(0).id();
        List<Object> holders = List.of(
                Signer.fromBytes(key),
                Signer.fromJca(held, Security.getProvider("SunEC")),
                new Author(id, Signer.fromBytes(key)),
                new Author(id, new Vault("hunter2")),
                CoreRpc.at(URI.create("http://127.0.0.1:1"), "me", "hunter2"),
                devnet.network().withAddresses(List.of(node)),
                new NodeHealth(node, true, 0, Optional.empty()));

        assertThat(jackson.write(holders) + jackson.writeFields(holders))
                .contains("{\"id\":\"" + id + "\"}")
                .doesNotContain(
                        "hunter2",
                        Base64.getEncoder().encodeToString(key),
                        Base64.getEncoder().encodeToString("me:hunter2".getBytes(UTF_8)),
                        Base64.getEncoder().encodeToString(held.getEncoded()));
    }

    @Test
    void theActuatorHidesTheKeyEvenWhenItShowsValues() {
        application.run(context -> {
            Sanitizer sanitizer = new Sanitizer(
                    context.getBeansOfType(SanitizingFunction.class).values());

            for (String name : List.of("evo4j.key", "EVO4J_KEY", "evo4j.addresses[0]", "evo4j.quorumService")) {
                assertThat(sanitizer.sanitize(new SanitizableData(null, name, "hunter2"), true))
                        .isEqualTo(SanitizableData.SANITIZED_VALUE);
            }
            assertThat(sanitizer.sanitize(new SanitizableData(null, "evo4j.network", "testnet"), true))
                    .isEqualTo("testnet");
        });
    }

    @Test
    void springConvertsTextToAnId() {
        Identifier id = devnet.identity(0).id();

        assertThat(new DefaultConversionService().convert(id.toString(), Identifier.class))
                .isEqualTo(id);
    }

    @Test
    void aContractWithoutAnIdIsRefusedAtSubmitWithTheRemedy() {
        DataContract unpublished =
                DataContract.fromJson(Json.write(devnet.contract().toMap().get("documentSchemas")));

        application.run(context -> assertThatThrownBy(() -> context.getBean(Outbox.class)
                        .submit(
                                "key",
                                Write.create(unpublished
                                        .documentType("note")
                                        .newDocument(devnet.identity(0).id(), Map.of("message", "hello")))))
                .hasMessageContaining("evo4j contract get"));
    }
}
