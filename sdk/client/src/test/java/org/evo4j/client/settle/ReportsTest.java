package org.evo4j.client.settle;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;

class ReportsTest {
    private static final URI FIRST = URI.create("node:0");
    private static final URI SECOND = URI.create("node:1");

    private final SignedTransition signed =
            ModelCase.all(ProtocolVersion.LATEST).get(0).first();
    private final Witnesses witnesses = new Witnesses();
    private final Reports reports = new Reports(witnesses);

    @Test
    void aNodeThatCaughtUpAfterItsAnswerIsAskedAgain() {
        WaitReply charged = new WaitReply.PaidFailure(signed, ModelChain.error(ErrorKind.DUPLICATE_UNIQUE_INDEX));
        reports.record(FIRST, charged, 0, 2);
        reports.record(SECOND, new WaitReply.NotFound(1), 0, 2);
        witnesses.note(SECOND, Witnesses.Status.FRESH);
        assertThat(reports.isIncomplete(2)).isTrue();

        reports.record(SECOND, charged, 0, 2);

        assertThat(reports.isIncomplete(2)).isFalse();
        assertThat(reports.confirmFailure(2)).isTrue();
    }

    @Test
    void nodesThatMayHaveBeenBehindDoNotOutvoteAPaidFailure() {
        reports.record(
                URI.create("node:2"),
                new WaitReply.PaidFailure(signed, ModelChain.error(ErrorKind.DUPLICATE_UNIQUE_INDEX)),
                0,
                3);
        for (boolean wereFresh : List.of(false, true)) {
            for (URI node : List.of(FIRST, SECOND)) {
                reports.record(node, new WaitReply.NotFound(1), 0, 3);
                witnesses.note(node, Witnesses.Status.FRESH);
            }

            assertThat(reports.confirmNotFound(3)).isEqualTo(wereFresh);
        }
    }

    @Test
    void aNodeThatCannotBeProbedHasStillSpoken() {
        reports.record(FIRST, new WaitReply.NotFound(1), 0, 2);
        witnesses.note(FIRST, Witnesses.Status.UNREACHABLE);

        assertThat(reports.isEmpty()).isFalse();
        assertThat(reports.isIncomplete(2)).isTrue();
    }
}
