package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.evo4j.support.Corpus;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Alters the answers about tokens and votes that real nodes gave. */
class TokenAndVoteMutationTest extends Mutations {
    /** The tally of the contender with 4 votes, as the old envelope carries it: a root key, and then the sum. */
    private static final String FOUR_VOTES = "8fbd07eb08";

    TokenAndVoteMutationTest() {
        super(Corpus.rows("more-proofs"));
    }

    /** Tallies that are marked as unproved may differ, and nothing else. */
    @Override
    void check(Verdict altered, Verdict honest, String what) {
        JsonNode shown = json(altered);
        if (shown.at("/result/votesProved").asBoolean(true)) {
            super.check(altered, honest, what);
        } else {
            assertThat(withoutVotes(shown)).as(what).isEqualTo(withoutVotes(json(honest)));
        }
    }

    @Test
    void aTallyInTheOldEnvelopeIsMarkedAsUnproved() {
        JsonNode row = row("cca579");
        JsonNode result = json(withHex(row, FOUR_VOTES, "8fbd07eb0a").verify()).get("result");

        assertThat(result.at("/contenders/1/votes").asInt()).isEqualTo(5);
        assertThat(result.get("votesProved").asBoolean()).isFalse();
    }

    @Test
    void aTallyInTheNewEnvelopeIsProved() {
        JsonNode row = row("f3c53d");

        assertThat(json(Receipt.fromJson(row.toString()).verify())
                        .at("/result/votesProved")
                        .asBoolean())
                .isTrue();
        assertThat(withHex(row, "a1a1a10a00", "a1a1a10c00").verify().verified()).isFalse();
    }

    @Test
    void theSupplyIsNotTakenFromTheUnprovedSumOfBalances() {
        JsonNode row = row("aa93b3");

        assertThat(json(withHex(row, "0101fc00030ed000", "0101fc00030ed200").verify())
                        .get("result")
                        .asLong())
                .isEqualTo(100_200);
    }

    private JsonNode row(String ending) {
        return rows.stream()
                .filter(row -> row.get("name").asString().endsWith(ending))
                .findFirst()
                .orElseThrow();
    }

    private static Receipt withHex(JsonNode row, String honest, String altered) {
        String response = row.get("responseHex").asString();
        assertThat(response).contains(honest);
        return Receipt.fromJson(((ObjectNode) row)
                .deepCopy()
                .put("responseHex", response.replace(honest, altered))
                .toString());
    }

    private static JsonNode json(Verdict verdict) {
        return Corpus.parse(Json.write(verdict.toMap()));
    }

    private static JsonNode withoutVotes(JsonNode verdict) {
        ObjectNode result = (ObjectNode) verdict.get("result");
        result.remove(List.of("abstain", "lock", "votesProved"));
        result.get("contenders").forEach(contender -> ((ObjectNode) contender).remove("votes"));
        return verdict;
    }
}
