package org.evo4j.system.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.plan.ContractCheck;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Random contracts, updates and documents, judged by evo4j and by upstream's Rust code inside the npm SDKs. */
class DifferentialTest {
    private static Peer peer;

    @BeforeAll
    static void start() {
        peer = Peer.start("schemas.mjs");
    }

    @AfterAll
    static void stop() {
        if (peer != null) {
            peer.close();
        }
    }

    private static String hex(byte[] bytes) {
        return Bytes.of(bytes).toHex();
    }

    private static JsonNode read(DataContract contract, ProtocolVersion protocol, List<Document> documents) {
        return peer.call(
                "read",
                Map.of(
                        "contract",
                        hex(contract.toBytes()),
                        "type",
                        RandomSchema.TYPE,
                        "protocol",
                        protocol.number(),
                        "documents",
                        documents.stream()
                                .map(document -> hex(document.toBytes()))
                                .toList()));
    }

    private static JsonNode refusals(DataContract contract, ProtocolVersion protocol) {
        return peer.call("judge", Map.of("contract", hex(contract.toBytes()), "protocol", protocol.number()));
    }

    private static void assertSameContent(Document ours, JsonNode theirs) {
        Map<String, Object> fields = new HashMap<>(ours.toMap());
        Map<String, Object> data = new HashMap<>(ours.properties());
        fields.remove("data");
        // Upstream keeps the price among the properties.
        Optional.ofNullable(fields.remove("$price")).ifPresent(price -> data.put("$price", price));
        Corpus.assertMatches(
                Corpus.parse(Json.write(Map.of("fields", fields, "data", asInJavaScript(data)))), theirs.toString());
    }

    /** The SDK shows ids as bytes and rounds some large integers. Its encoding, which is compared too, is exact. */
    private static Object asInJavaScript(Object value) {
        if (value instanceof Map<?, ?> members) {
            return members.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> asInJavaScript(entry.getValue())));
        }
        if (value instanceof List<?> items) {
            return items.stream().map(DifferentialTest::asInJavaScript).toList();
        }
        if (value instanceof Long number && (number > 1L << 53 || number < -(1L << 53))) {
            return number.doubleValue();
        }
        return value instanceof Identifier id ? id.bytes() : value;
    }

    @Test
    void twoThousandDocumentsHaveTheSameBytesAndMeaning() {
        Random random = new Random(2_000);
        Set<Integer> formats = new HashSet<>();
        for (int i = 0; i < 400; i++) {
            RandomSchema schema = new RandomSchema(random);
            List<Document> documents =
                    Stream.generate(schema::document).limit(5).toList();
            JsonNode theirs = read(schema.contract, schema.protocol, documents);
            for (int j = 0; j < documents.size(); j++) {
                Document ours = documents.get(j);
                assertSameContent(ours, theirs.get(j));
                assertThat(theirs.get(j).get("hex").asString()).as("%s", ours).isEqualTo(hex(ours.toBytes()));
                assertThat(Document.fromBytes(ours.type(), Corpus.hex(theirs.get(j), "hex")))
                        .isEqualTo(ours);
                formats.add(ours.format());
            }
        }
        assertThat(formats).containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    /** The SDKs are built without the meta-schema, so their refusals are evidence and their acceptance is not. */
    @Test
    void noContractPassesThatAnotherSdkRefuses() {
        Random random = new Random(6);
        Set<String> missed = new TreeSet<>();
        int refusedByBoth = 0;
        int validMutants = 0;
        for (int i = 0; i < 200; i++) {
            RandomSchema schema = new RandomSchema(random);
            assertThat(ContractCheck.ofCreate(schema.contract, schema.protocol).violations())
                    .isEmpty();
            assertThat(refusals(schema.contract, schema.protocol)).isEmpty();
            for (int j = 0; j < 5; j++) {
                DataContract mutant = Mutations.of(schema.contract, random);
                JsonNode refusals = refusals(mutant, schema.protocol);
                if (ContractCheck.ofCreate(mutant, schema.protocol).isValid()) {
                    refusals.forEach(refusal -> missed.add("protocol " + schema.protocol + ": " + refusal));
                    validMutants++;
                } else if (!refusals.isEmpty()) {
                    refusedByBoth++;
                }
            }
        }
        assertThat(missed).isEmpty();
        assertThat(List.of(refusedByBoth, validMutants)).allMatch(count -> count > 150);
    }

    /** The SDKs do not compare versions, but they can show what compatibility is for: old documents still read the same. */
    @Test
    void anUpdateThatPassesLeavesStoredDocumentsReadable() {
        Random random = new Random(7);
        int accepted = 0;
        int incompatible = 0;
        for (int i = 0; i < 200; i++) {
            RandomSchema schema = new RandomSchema(random);
            List<Document> stored = Stream.generate(schema::document).limit(3).toList();
            for (int j = 0; j < 5; j++) {
                DataContract next = Mutations.of(schema.contract, random).toBuilder()
                        .version(2)
                        .build();
                ContractCheck check = ContractCheck.ofUpdate(schema.contract, next, schema.protocol);
                incompatible += check.incompatibilities().isEmpty() ? 0 : 1;
                if (check.isValid()) {
                    accepted++;
                    assertThat(refusals(next, schema.protocol)).isEmpty();
                    JsonNode theirs = read(next, schema.protocol, stored);
                    for (int k = 0; k < stored.size(); k++) {
                        Document reread = Document.fromBytes(
                                next.documentType(RandomSchema.TYPE),
                                stored.get(k).toBytes());
                        assertSameContent(stored.get(k), theirs.get(k));
                        assertThat(reread).isEqualTo(stored.get(k));
                        assertThat(DocumentRules.checkProperties(reread)).isEmpty();
                    }
                }
            }
        }
        assertThat(List.of(accepted, incompatible)).allMatch(count -> count > 150);
    }
}
