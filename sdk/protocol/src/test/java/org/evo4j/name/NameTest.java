package org.evo4j.name;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.dpns.Dpns;
import org.evo4j.identity.Chain;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class NameTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    @TestFactory
    Stream<DynamicTest> everyLabelOfTheCorpus() {
        return Corpus.rows("names").stream()
                .filter(row -> row.get("name").asString().startsWith("label-"))
                .map(row -> DynamicTest.dynamicTest(row.get("name").asString(), () -> check(row)));
    }

    private static void check(JsonNode row) {
        String label = new String(Corpus.hex(row, "hex"), UTF_8);
        JsonNode expected = row.get("expected");
        assertThat(Name.isValidLabel(label)).isEqualTo(expected.get("valid").asBoolean());
        if (!expected.get("valid").asBoolean()) {
            assertThatIllegalArgumentException().isThrownBy(() -> Name.ofLabel(label));
            return;
        }
        Name name = Name.ofLabel(label);
        assertThat(name.label()).isEqualTo(label);
        assertThat(name.normalizedLabel())
                .isEqualTo(expected.get("normalizedLabel").asString());
        assertThat(name.isContested()).isEqualTo(expected.get("contested").asBoolean());
    }

    @Test
    void labelsThatLookAlikeAreOneName() {
        assertThat(Name.parse("Alice.DASH"))
                .isEqualTo(Name.parse("a11ce"))
                .hasSameHashCodeAs(Name.parse("alice.dash"))
                .hasToString("Alice.dash");
        assertThat(Name.parse("dash").label()).isEqualTo("dash");
        assertThat(Name.isValidLabel("alice.dash")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "ab.dash, '3 to 63 characters before .dash, not 2'",
        "a.b.dash, character 2 is '.'",
        "bob.da\u017fh, character 4 is '.'",
        "b\u001bb, character 2 is U+001B",
        "-bob, cannot begin with a hyphen",
        "bob-.dash, cannot end with a hyphen"
    })
    void anErrorNamesTheCause(String text, String cause) {
        assertThatIllegalArgumentException().isThrownBy(() -> Name.parse(text)).withMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "TESTNET, PT45M, JOINABLE",
        "TESTNET, PT45M0.001S, TOO_LATE",
        "MAINNET, PT168H, JOINABLE",
        "MAINNET, PT168H0.001S, TOO_LATE"
    })
    void aVoteCanBeJoinedInItsFirstHalf(Chain chain, Duration age, Availability expected) {
        assertThat(Dpns.availability(contest(Contest.Status.OPEN), false, false, chain, START.plus(age)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "NONE, false, false, AVAILABLE",
        "NONE, true, false, TAKEN",
        "OPEN, true, false, TAKEN",
        "AWARDED, false, false, TAKEN",
        "LOCKED, false, false, LOCKED",
        "NONE, false, true, RETIRED",
        "AWARDED, true, true, RETIRED"
    })
    void theLaterReadDecides(Contest.Status status, boolean domain, boolean tombstone, Availability expected) {
        assertThat(Dpns.availability(contest(status), domain, tombstone, Chain.TESTNET, START))
                .isEqualTo(expected);
    }

    private static Contest contest(Contest.Status status) {
        return new Contest(status, Optional.of(START), Optional.empty(), List.of(), 0, 0, true, Set.of());
    }
}
