package org.evo4j.bench;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.support.Corpus;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import tools.jackson.databind.JsonNode;

/** Decoding a name as mainnet stores it. */
@State(Scope.Benchmark)
public class MainnetDocument {
    private final JsonNode record = named("documents", "mainnet-dpns-domain-8");
    private final JsonNode contract = named("contracts", record.path("contract").asString());
    private final DocumentType type =
            DataContract.fromBytes(Corpus.hex(contract, "hex")).documentType("domain");
    private final byte[] stored = Corpus.hex(record, "hex");

    /** Decodes it and reads its label. */
    @Benchmark
    public @Nullable Object decode() {
        return Document.fromBytes(type, stored).properties().get("label");
    }

    Map<String, Object> forPeer() {
        return Map.of(
                "contractHex", contract.path("hex"),
                "documentHex", record.path("hex"),
                "protocol", record.path("protocol"),
                "label", requireNonNull(decode()));
    }

    private static JsonNode named(String file, String name) {
        return Corpus.rows(file).stream()
                .filter(row -> row.path("name").asString().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
