package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RefusedException;
import org.evo4j.client.Stage;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.name.Name;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.write.NameRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The registration of a name as one write. */
class NameTest extends OutboxScene {
    private static final String PLAIN = "Alice-2026";
    private static final String CONTESTED = "Alice";
    private static final long FUND = 20_000_000_000L;

    private Write register(String label) {
        return Write.of(new NameRequest.Register(Name.parse(label)), world.author.id())
                .withOptions(WriteOptions.defaults().withMaxContestFund(FUND));
    }

    private DocumentType domain() {
        return world.devnet.nameContract().documentType("domain");
    }

    private List<Document> domains() {
        return world.devnet.chain().documents(domain());
    }

    private List<String> ran() {
        return world.devnet.chain().executed().stream()
                .map(run -> run.error()
                        .map(error -> "error " + error.code())
                        .orElseGet(() -> run.transition().operation() + " "
                                + run.transition().toMap().get("documentType")))
                .toList();
    }

    /** Stops the application once this many transitions have run, before it has heard of the last. */
    private void crashAfter(int transitions) {
        world.runUntil(() -> world.devnet.chain().executedCount() == transitions - 1
                && status("name").transitions().size() == transitions);
        app.kill();
        world.runUntil(() -> world.devnet.chain().executedCount() == transitions);
    }

    private Outcome.Committed finish() {
        restart();
        world.drain(outbox);
        return status("name").outcome().orElseThrow().orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"11, Alice-2026", "14, Alice", "15, Alice-2026", "15, Alice"})
    void aCrashAnywhereCostsNoSecondTransition(int protocol, String label) {
        start(Devnet.builder().protocol(protocol));
        outbox.submit("name", register(label));
        for (int run = 1;
                world.processes.isEmpty()
                        || outbox.stats().queued() + outbox.stats().inFlight() > 0;
                run++) {
            restart();
            int[] left = {2 * run};
            World.App process = app;
            process.hook = () -> {
                if (--left[0] == 0) {
                    process.crash();
                }
            };
            world.run(Duration.ofSeconds(40));
            process.hook = () -> {};
        }

        Outcome.Committed outcome = finish();
        assertThat(ran()).containsExactly("documentCreate preorder", "documentCreate domain");
        assertThat(outcome.stage()).isEqualTo(label.equals(PLAIN) ? Stage.COMPLETE : Stage.VOTE_OPEN);
        assertThat(outcome.receipt().orElseThrow().verify().verified()).isTrue();
        assertThat(domains())
                .extracting(Document::id)
                .isEqualTo(label.equals(PLAIN) ? List.of(outcome.documentId()) : List.of());
        assertThat(outbox.submit("name", register(label.toUpperCase(Locale.ROOT)))
                        .outcome())
                .isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"13, 14, 0", "13, 14, 1", "14, 15, 0", "14, 15, 1", "14, 15, 2", "14, 15, 3", "12, 15, 2"})
    void anUpgradeAtAnyStageOnlyRepeatsThePreorder(int from, int to, int stage) {
        start(Devnet.builder().protocol(from));
        outbox.submit("name", register(PLAIN));
        if (stage % 2 == 0) {
            world.runUntil(() -> status("name").transitions().size() == stage / 2 + 1);
        } else {
            crashAfter(stage / 2 + 1);
        }
        world.devnet.upgradeTo(to);

        Outcome.Committed outcome = finish();

        assertThat(domains()).extracting(Document::id).containsExactly(outcome.documentId());
        assertThat(ran()).hasSizeLessThanOrEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({"20, 2", "57, 4", "70, 3"})
    void aPreorderThatHasEndedOrIsAboutToIsMadeAgain(int minutes, int transitions) {
        outbox.submit("name", register(PLAIN));
        crashAfter(1);
        world.sleep(Duration.ofMinutes(minutes));

        finish();

        assertThat(ran()).hasSize(transitions).noneMatch(run -> run.startsWith("error"));
        assertThat(domains()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"open, VOTE_OPEN", "won, COMPLETE", "lost, VOTE_LOST", "locked, VOTE_LOST"})
    void theOutcomeSaysHowTheVoteStandsThoughNoNodeReportsIt(String vote, Stage stage) {
        Document rival = world.devnet.contendForName(world.author(1).id(), CONTESTED);
        outbox.submit("name", register(CONTESTED));
        crashAfter(2);
        Identifier own = world.devnet.chain().executed().get(1).transition().documentId();
        switch (vote) {
            case "won" -> world.devnet.awardContest(domain(), own);
            case "lost" -> world.devnet.awardContest(domain(), rival.id());
            case "locked" -> world.devnet.lockContest(domain(), own);
            default -> {}
        }
        world.devnet.fault(Fault.WAIT_TIMEOUT, 1);

        Outcome.Committed outcome = finish();

        assertThat(outcome.stage()).isEqualTo(stage);
        assertThat(outcome.toMap()).containsEntry("stage", stage.label());
        assertThat(outcome.receipt().orElseThrow().verify().verified()).isTrue();
        assertThat(ran()).hasSize(2);
    }

    @Test
    void aContestedNameNeedsConsentBeforeAnythingIsPaid() {
        Write withoutConsent = Write.of(new NameRequest.Register(Name.parse(CONTESTED)), world.author.id());
        assertThatThrownBy(() -> outbox.submit("name", withoutConsent))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("withMaxContestFund");

        outbox.submit("name", withoutConsent.withOptions(WriteOptions.defaults().withMaxContestFund(1)));
        world.drain(outbox);

        assertThat(status("name").problem()).get().asString().contains("above the stated maximum");
        assertThat(world.devnet.chain().broadcasts()).isEmpty();
    }

    @Test
    void whatIsNotAvailableFailsAtNoCost() {
        Identifier rival = world.author(1).id();
        world.devnet.giveName(rival, PLAIN);
        world.devnet.lockContest(
                domain(), world.devnet.contendForName(rival, "locked").id());
        world.devnet.closeContestToNewcomers(
                domain(), world.devnet.contendForName(rival, "late").id());
        world.devnet.contendForName(world.author.id(), "joined");

        Stream.of("a11ce-2026", "locked", "late", "joined").forEach(label -> outbox.submit(label, register(label)));
        world.drain(outbox);

        assertThat(outbox.list(WriteState.FAILED)
                        .map(status -> status.error().orElseThrow().code()))
                .containsExactly(40105, 40110, 40111, 40112);
        assertThat(world.devnet.chain().broadcasts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aNameThatIsTakenMeanwhileFails(int transition) {
        outbox.submit("name", register(PLAIN));
        world.runUntil(() -> status("name").transitions().size() == transition);
        world.devnet.giveName(world.author(1).id(), PLAIN);
        world.drain(outbox);

        assertThat(status("name").outcome()).containsInstanceOf(Outcome.Failed.class);
        assertThat(status("name").error().map(ConsensusError::kind)).contains(ErrorKind.DUPLICATE_UNIQUE_INDEX);
        assertThat(ran()).hasSize(transition);
    }

    @Test
    void anAbandonedNameGoesNoFurtherThanItsPreorder() {
        outbox.submit("name", register(PLAIN));
        untilSent();
        outbox.abandon("name");
        world.drain(outbox);

        assertThat(state("name")).isEqualTo(WriteState.ABANDONED);
        assertThat(ran()).containsExactly("documentCreate preorder");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNameThatItsOwnerHasDeletedIsNotRegisteredAgain(boolean blockProofs) {
        world.devnet.fault(Fault.NO_BLOCK_PROOFS, blockProofs ? 0 : 1);
        outbox.submit("name", register(PLAIN));
        crashAfter(2);
        try (PlatformClient elsewhere = world.client().build()) {
            elsewhere
                    .broadcastAndWait(elsewhere.prepareDocumentDelete(domains().get(0), world.author))
                    .orElseThrow();
        }
        restart();
        world.drain(outbox);

        assertThat(state("name")).isEqualTo(blockProofs ? WriteState.COMMITTED : WriteState.PARKED);
        assertThat(domains()).isEmpty();
    }

    @Test
    void aClientPreparesOneStepAfterTheOther() {
        NameRequest.Register request = new NameRequest.Register(Name.parse(PLAIN));

        List<Boolean> completes = Stream.generate(() -> app.client
                        .broadcastAndWait(app.client.prepare(request, world.author))
                        .orElseThrow())
                .limit(2)
                .map(outcome -> request.isCompletedBy(outcome.transition()))
                .toList();

        assertThat(completes).containsExactly(false, true);
        assertThatThrownBy(() -> app.client.prepare(request, world.author))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("is taken");
    }
}
