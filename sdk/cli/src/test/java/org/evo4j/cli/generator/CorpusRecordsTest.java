package org.evo4j.cli.generator;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.plan.ContractCheck;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Records for contracts that others wrote. */
class CorpusRecordsTest {
    @TempDir
    Path folder;

    private static DataContract contract(JsonNode row) {
        return row.has("hex")
                ? DataContract.fromBytes(Corpus.hex(row, "hex"))
                : DataContract.fromJson(row.get("json").toString());
    }

    private static boolean isValid(DataContract contract) {
        return IntStream.rangeClosed(11, ProtocolVersion.LATEST.number())
                .anyMatch(protocol ->
                        ContractCheck.of(contract, ProtocolVersion.of(protocol)).isValid());
    }

    private static String packageOf(JsonNode name) {
        return "vector." + name.asString().replace('-', '_');
    }

    @Test
    void everyValidContractOfTheFieldCompilesAndRoundTrips() throws Exception {
        Map<String, DataContract> contracts = new LinkedHashMap<>();
        for (String file : List.of("contracts", "stored", "recent")) {
            List<JsonNode> rows = Corpus.rows("field/" + file);
            for (int i = 0; i < rows.size(); i++) {
                DataContract contract = contract(rows.get(i));
                if (rows.get(i).path("accepted").asBoolean(false) || isValid(contract)) {
                    contracts.put(file + ".line" + (i + 1), contract);
                }
            }
        }
        assertThat(contracts.keySet()).anyMatch(name -> name.startsWith("contracts."));

        try (Compiled compiled = new Compiled(folder, contracts)) {
            for (String name : contracts.keySet()) {
                compiled.assertRoundTrips(name);
            }
        }
    }

    @Test
    void theVectorsDocumentsSurviveTheirRecords() throws Exception {
        Map<String, DataContract> contracts = new LinkedHashMap<>();
        Corpus.vectors("contracts").forEach(row -> contracts.put(packageOf(row.get("name")), contract(row)));

        try (Compiled compiled = new Compiled(folder, contracts)) {
            for (String name : contracts.keySet()) {
                compiled.assertRoundTrips(name);
            }
            assertThat(Corpus.vectors("documents")).isNotEmpty();
            for (JsonNode row : Corpus.vectors("documents")) {
                String name = packageOf(row.get("contract"));
                compiled.assertRoundTrip(
                        name,
                        Document.fromBytes(
                                contracts
                                        .get(name)
                                        .documentType(row.get("documentType").asString()),
                                Corpus.hex(row, "hex")));
            }
        }
    }
}
