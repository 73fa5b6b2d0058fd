package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Retrying after a rejection, by the manual's advice and by that of release 0.1.0. */
class RetryTest extends Scene {
    /** Every node refuses the bytes and passes them on, so they run with the next block. */
    private Outcome rejectedYetAlive(SignedTransition signed) {
        devnet.pauseBlocks();
        ConsensusError lie = ConsensusError.reported(40_500, new byte[0], "a data trigger objects");
        scriptAll(Rpc.BROADCAST, 1, Reply.error(lie).afterAccepting());
        Outcome outcome = client.broadcastAndWait(signed);
        assertThat(outcome).isEqualTo(new Outcome.Rejected(signed, lie, false));
        devnet.resumeBlocks();
        return outcome;
    }

    private static SignedTransition restored(SignedTransition signed) {
        return SignedTransition.fromBytes(signed.toBytes());
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14, 15})
    void aRetryAfterARestartRunsOnceTheCauseIsFixed(int protocol) {
        start(network().protocol(protocol));
        devnet.setBalance(author.id(), 1);
        SignedTransition first = client.documentCreate(note("order"), author).transition();
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);

        SignedTransition second = stranger().prepareRetry(restored(first), author);

        assertThat(second)
                .extracting(SignedTransition::nonce, SignedTransition::documentId)
                .containsExactly(first.nonce(), first.documentId());
        assertThat(stranger()
                        .broadcaster()
                        .broadcastAndWait(List.of(first, second))
                        .orElseThrow()
                        .transition())
                .isEqualTo(second);
        assertThat(messages()).containsExactly("order");
    }

    @Test
    void ifTheRejectedVersionRunsTheOutcomeNamesIt() {
        Document stored = created("one");
        for (SignedTransition first :
                List.of(prepare("order"), client.prepareDocumentReplace(stored.with("message", "two"), author))) {
            rejectedYetAlive(first);
            devnet.produceBlock();

            SignedTransition second = stranger().prepareRetry(restored(first), author);

            assertThat(stranger()
                            .broadcaster()
                            .broadcastAndWait(List.of(first, second))
                            .orElseThrow()
                            .transition())
                    .isEqualTo(first);
            assertThat(stranger().broadcastAndWait(second)).as("judged alone").isNotInstanceOf(Outcome.Failed.class);
        }
        assertThat(messages()).containsExactlyInAnyOrder("order", "two");
    }

    @Test
    void aRetryCrossesTheUpgradeThatChangesIds() {
        start(network().protocol(13));
        SignedTransition first = prepare("order");
        devnet.upgradeTo(14);
        assertThat(client.broadcastAndWait(first)).isInstanceOf(Outcome.Rejected.class);

        SignedTransition second = stranger().prepareRetry(first, author);
        stranger().broadcaster().broadcastAndWait(List.of(first, second)).orElseThrow();

        assertThat(second.documentId()).isNotEqualTo(first.documentId());
        assertThat(stranger().waitForResponse(first)).as("judged alone").isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void theOldAdviceIsJudgedWithTheRejectedWrite() {
        SignedTransition first = rejectedYetAlive(prepare("order")).transition();
        devnet.produceBlock();

        Outcome retried = client.documentCreate(
                note("order"), author, WriteOptions.defaults().withNonce(first.nonce()));

        assertThat(retried.orElseThrow().transition()).isEqualTo(first);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOldAdviceNeverEndsAsFailedWhenTheRejectedWriteRan(boolean restarted) {
        SignedTransition first = rejectedYetAlive(prepare("order")).transition();
        devnet.produceBlock();
        WriteOptions sameNonce = WriteOptions.defaults().withNonce(first.nonce());

        Outcome retried = (restarted ? stranger() : client)
                .documentCreate(note(restarted ? "order" : "order, mended"), author, sameNonce);

        assertThat(retried).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void rejectedOrdersThatShareANonceAreNotTakenForEachOther() {
        devnet.setBalance(author.id(), 1);
        List<SignedTransition> orders = Stream.of("same", "same")
                .map(text -> client.documentCreate(note(text), author).transition())
                .toList();
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);

        assertThat(orders.stream()
                        .map(order -> client.broadcastAndWait(client.prepareRetry(order, author))
                                .label()))
                .containsExactly("committed", "failed");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRetryNeverHasTheBytesOfAnEqualWriteThatInheritedItsNonce(boolean restarted) {
        Document edited = created("0").with("message", "1");
        devnet.setBalance(author.id(), 1);
        SignedTransition first = client.documentReplace(edited, author).transition();
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
        client.documentReplace(edited, author).orElseThrow();
        PlatformClient retrying = restarted ? stranger() : client;

        Outcome outcome = retrying.broadcaster().broadcastAndWait(List.of(first, retrying.prepareRetry(first, author)));

        assertThat(outcome).isNotInstanceOf(Outcome.Committed.class).matches(Outcome::isFinal);
    }

    @Test
    void aChangedRetryOfAnEditThatRanIsNoConflict() {
        Document stored = created("one");
        SignedTransition first = client.prepareDocumentReplace(stored.with("message", "two"), author);
        client.broadcastStateTransition(first);
        SignedTransition changed = client.prepareDocumentReplace(
                stored.with("message", "three"), author, WriteOptions.defaults().withNonce(first.nonce()));
        devnet.produceBlock();

        assertThat(client.broadcastAndWait(changed)).isInstanceOf(Outcome.Undecidable.class);
        assertThat(client.broadcaster()
                        .waitForResponse(List.of(first, changed))
                        .orElseThrow()
                        .transition())
                .isEqualTo(first);
    }

    @Test
    void writesThatCouldBothRunAreNoVersionsOfOne() {
        List<SignedTransition> two = List.of(prepare("one"), prepare("two"));

        assertThatThrownBy(() -> client.broadcaster().broadcastAndWait(two))
                .hasMessageContaining("do not share a nonce");
        assertThatThrownBy(() -> client.prepareRetry(two.get(0), author(1))).hasMessageContaining("cannot retry");
        assertThatThrownBy(() -> client.prepareRetry(
                        two.get(0), author, WriteOptions.defaults().withNonce(9)))
                .hasMessageContaining("keeps the nonce");
        assertThat(devnet.chain().broadcasts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void checkingTheWriteThatInheritedItsNonceDecidesAWriteAfterARestart(int protocol) {
        start(network().protocol(protocol));
        devnet.setBalance(author.id(), 1);
        SignedTransition rejected = client.documentCreate(note("first"), author).transition();
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
        SignedTransition next =
                client.documentCreate(note("second"), author).orElseThrow().transition();
        created("later");
        PlatformClient restarted = stranger();
        assertThat(restarted.waitForResponse(rejected)).isInstanceOf(Outcome.Undecidable.class);

        restarted.broadcaster().check(List.of(next));

        assertThat(restarted.waitForResponse(rejected))
                .isInstanceOf(protocol == 14 ? Outcome.Failed.class : Outcome.Rejected.class)
                .matches(Outcome::isFinal);
    }
}
