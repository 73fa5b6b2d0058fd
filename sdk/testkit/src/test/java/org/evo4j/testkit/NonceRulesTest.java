package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NonceRulesTest {
    private final Wire wire = Wire.virtual(14);

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void aFirstNonceMayBeUpTo23() {
        assertThat(reason(0)).isEqualTo("invalid");
        assertThat(reason(24)).isEqualTo("tooFarInPast");
        wire.commit(wire.note(23));
        wire.commit(wire.note(1));
    }

    @Test
    void theWindowIs24EitherWay() {
        wire.commit(wire.note(3));
        wire.commit(wire.note(5));

        assertThat(reason(5)).isEqualTo("alreadyPresentAtTip");
        assertThat(reason(3)).isEqualTo("alreadyPresentInPast");
        assertThat(reason(30)).isEqualTo("tooFarInFuture");
        wire.commit(wire.note(29));
        assertThat(reason(4)).isEqualTo("tooFarInPast");
        assertThat(wire.run(wire.note(1L << 40))).isEqualTo("refused 10414");
    }

    @Test
    void theOldestOpenNonceIsAdmittedButNeverRuns() {
        wire.commit(wire.note(2));
        wire.commit(wire.note(25));

        assertThat(wire.run(wire.note(1))).isEqualTo("dropped");
        assertThat(wire.chain.executedCount()).isEqualTo(2);
    }

    @Test
    void theProvedNonceKeepsItsGapBits() {
        assertThat(wire.provedNonce(1)).isZero();
        wire.commit(wire.note(3));
        assertThat(wire.provedNonce(1)).isEqualTo((0b11L << 40) | 3);
    }

    @Test
    void admissionSeesOnlyCommittedNonces() {
        List<String> answers = LongStream.rangeClosed(1, 24)
                .mapToObj(nonce -> wire.send(0, wire.note(nonce)))
                .toList();
        wire.devnet.produceBlock();

        assertThat(answers.subList(0, 23)).containsOnly("OK");
        assertThat(answers.get(23)).isEqualTo("40204");
        assertThat(wire.chain.documents(wire.type("note"))).hasSize(23);
    }

    private Object reason(long nonce) {
        return ((Map<?, ?>) Wire.detail(wire.objection(0, wire.note(nonce).toBytes()))
                        .fields()
                        .get("reason"))
                .get("$type");
    }
}
