package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recovery table, row by row, with waits that never report, at the last protocol without block proofs. */
class RecoveryTest extends Scene {
    @BeforeEach
    @Override
    void startDefault() {
        start(network().protocol(14));
    }

    private Outcome judged(SignedTransition signed) {
        devnet.fault(Fault.WAIT_TIMEOUT, 1);
        Outcome outcome = stranger().waitForResponse(signed);
        devnet.clearFaults();
        return outcome;
    }

    private void assertFailed(SignedTransition signed, Outcome.Failed.Cause cause) {
        assertThat(judged(signed)).isEqualTo(new Outcome.Failed(signed, cause, Optional.empty()));
    }

    private void spend(long nonce) {
        client.broadcastAndWait(prepare("rival", nonce)).orElseThrow();
    }

    private SignedTransition replace(Document stored, String message, long nonce) {
        return client.prepareDocumentReplace(
                stored.with("message", message), author, WriteOptions.defaults().withNonce(nonce));
    }

    @Test
    void aCreateStaysCommittedAfterAReplaceAndIsUndecidableAfterADelete() {
        SignedTransition create = client.documentCreate(note("one").with("rank", (byte) 7), author)
                .orElseThrow()
                .transition();
        assertThat(judged(create)).isInstanceOf(Outcome.Committed.class);

        client.documentReplace(fetch(create.documentId()).with("message", "two"), author)
                .orElseThrow();
        assertThat(judged(create)).isInstanceOf(Outcome.Committed.class);
        assertThat(stranger().waitForResponse(create)).isInstanceOf(Outcome.Committed.class);

        client.documentDelete(fetch(create.documentId()), author).orElseThrow();
        assertThat(List.of(judged(create), stranger().waitForResponse(create), client.waitForResponse(create)))
                .containsOnly(new Outcome.Undecidable(create));
    }

    @Test
    void aCreateDeletedUnderALowerNonceIsNotCalledFailed() {
        SignedTransition create = prepare("brief", 5);
        client.broadcastAndWait(create).orElseThrow();
        client.documentDelete(
                        notes,
                        create.documentId(),
                        author,
                        WriteOptions.defaults().withNonce(2))
                .orElseThrow();
        assertThat(judged(create)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void anAbsentCreateIsPendingThenFailedThenUndecidableAsNoncesAreSpent() {
        SignedTransition create = prepare("never sent");
        assertThat(judged(create)).isInstanceOf(Outcome.Pending.class);
        spend(1);
        assertFailed(create, Outcome.Failed.Cause.NONCE_SPENT);
        stranger().broadcastAndWait(prepare("unaccounted for", 2)).orElseThrow();
        assertThat(judged(create)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void laterNoncesThatAreAccountedForOrASoleWriterProveTheFailure() {
        PlatformClient sole = connect(builder -> builder.soleWriterOf(author.id()));
        SignedTransition soles = sole.prepareDocumentCreate(note("never sent"), author);
        SignedTransition mine = prepare("never sent");
        stranger().broadcastAndWait(prepare("rival", 1)).orElseThrow();
        spend(2);
        spend(3);
        assertThat(client.waitForResponse(mine)).isInstanceOf(Outcome.Failed.class);
        assertThat(sole.waitForResponse(soles)).isInstanceOf(Outcome.Failed.class);

        Outcome.Committed brief = sole.documentCreate(note("brief"), author).orElseThrow();
        sole.documentDelete(notes, brief.documentId(), author).orElseThrow();
        assertThat(sole.waitForResponse(brief.transition())).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void anUndeletableDocumentThatIsAbsentHasFailed() {
        SignedTransition deed = client.prepareDocumentCreate(
                devnet.contract().documentType("deed").newDocument(author.id(), Map.of("text", "x")), author);
        spend(1);
        spend(2);
        assertFailed(deed, Outcome.Failed.Cause.NONCE_SPENT);
    }

    @Test
    void aSkippedNonceHasFailedAndAnAgedOneIsForgotten() {
        SignedTransition create = prepare("never sent", 1);
        spend(23);
        spend(25);
        assertFailed(create, Outcome.Failed.Cause.NONCE_SKIPPED);
        spend(26);
        assertThat(judged(create)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void aDuplicateInAUniqueIndexReachesEveryCallerTyped() {
        client.documentCreate(inSlot("first"), author).orElseThrow();
        Outcome duplicate = client.documentCreate(inSlot("second"), author);
        assertThat(duplicate).isInstanceOf(Outcome.Failed.class);
        created("later");
        scriptAll(Rpc.WAIT, 4, Reply.fault(Fault.WAIT_TIMEOUT));
        assertThat(List.of(duplicate, stranger().broadcastAndWait(duplicate.transition())))
                .allSatisfy(outcome -> {
                    assertThat(outcome.isFinal()).isTrue();
                    assertThat(outcome.reportedError())
                            .get()
                            .isInstanceOfSatisfying(
                                    ConsensusError.DuplicateUniqueIndex.class,
                                    error -> assertThat(error.properties()).containsExactly("slot"));
                });
        assertThat(devnet.chain().executed()).hasSize(3);
    }

    @Test
    void reusedEntropyDoesNotPassAnotherDocumentOffAsOurs() {
        start(network().protocol(13));
        WriteOptions same = WriteOptions.defaults().withEntropy(new byte[32]);
        client.documentCreate(note("first"), author, same).orElseThrow();
        SignedTransition second = client.prepareDocumentCreate(note("second"), author, same);
        assertThat(judged(second)).isInstanceOf(Outcome.Pending.class);
        assertThat(client.broadcastAndWait(second).reportedError().orElseThrow().kind())
                .isEqualTo(ErrorKind.DOCUMENT_ALREADY_PRESENT);
    }

    @Test
    void eachRowOfAReplace() {
        Document first = created("one");
        SignedTransition lostNonce = replace(first, "lost", 2);
        SignedTransition loser = replace(first, "loser", 9);
        assertThat(judged(lostNonce)).isInstanceOf(Outcome.Pending.class);
        spend(2);
        assertFailed(lostNonce, Outcome.Failed.Cause.NONCE_SPENT);

        SignedTransition winner = replace(first, "two", 3);
        client.broadcastAndWait(winner).orElseThrow();
        assertThat(judged(winner)).isInstanceOf(Outcome.Committed.class);
        assertFailed(loser, Outcome.Failed.Cause.CONFLICT);

        client.broadcastAndWait(replace(fetch(first.id()), "three", 4)).orElseThrow();
        assertFailed(loser, Outcome.Failed.Cause.CONFLICT);
        assertThat(judged(winner)).isInstanceOf(Outcome.Undecidable.class);

        client.documentDelete(notes, first.id(), author, WriteOptions.defaults().withNonce(5))
                .orElseThrow();
        assertThat(judged(loser)).isInstanceOf(Outcome.Pending.class);
        assertThat(judged(winner)).isInstanceOf(Outcome.Undecidable.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 15})
    void theLoserOfARaceGetsATypedConflictAndPaysOnce(int protocol) {
        start(network().protocol(protocol));
        Document stored = created("one");
        SignedTransition loser = client.prepareDocumentReplace(stored.with("message", "loser"), author);
        client.documentReplace(stored.with("message", "winner"), author).orElseThrow();
        Outcome outcome = client.broadcastAndWait(loser);
        assertThat(outcome)
                .isInstanceOfSatisfying(
                        Outcome.Failed.class,
                        failed -> assertThat(failed.cause()).isEqualTo(Outcome.Failed.Cause.CONFLICT));
        assertThat(outcome.reportedError()).containsInstanceOf(ConsensusError.InvalidRevision.class);
        assertThat(messages()).containsExactly("winner");
        assertThat(devnet.chain().executed()).hasSize(3);
    }

    @Test
    void eachRowOfADelete() {
        Document stored = created("one");
        SignedTransition lost = client.prepareDocumentDelete(stored, author);
        SignedTransition unsent = client.prepareDocumentDelete(stored, author);
        assertThat(judged(lost)).isInstanceOf(Outcome.Pending.class);
        spend(lost.nonce());
        assertFailed(lost, Outcome.Failed.Cause.NONCE_SPENT);

        assertThat(judged(client.documentDelete(stored, author).orElseThrow().transition()))
                .isInstanceOf(Outcome.Committed.class);
        assertThat(judged(unsent)).as("absent, but not by its doing").isInstanceOf(Outcome.Pending.class);
    }

    @Test
    void eachRowOfAContract() {
        DataContract draft = DataContract.fromJson(SCHEMAS);
        SignedTransition create = client.prepareContractCreate(draft, author);
        SignedTransition twin = stranger()
                .prepareContractCreate(draft.toBuilder().description("twin").build(), author);
        assertThat(judged(create)).isInstanceOf(Outcome.Pending.class);
        client.broadcastAndWait(create).orElseThrow();
        assertThat(judged(create)).isInstanceOf(Outcome.Committed.class);
        assertFailed(twin, Outcome.Failed.Cause.CONFLICT);

        DataContract published = client.contract(create.contractId());
        SignedTransition loser = client.prepareContractUpdate(
                published.toBuilder().description("loser").build(), author);
        SignedTransition update = client.contractUpdate(
                        published.toBuilder().description("winner").build(), author)
                .orElseThrow()
                .transition();
        assertThat(judged(update)).isInstanceOf(Outcome.Committed.class);
        assertFailed(loser, Outcome.Failed.Cause.CONFLICT);
        assertThat(client.contract(published.id()).description()).contains("winner");
    }

    @Test
    void aWriteThatRanUnderAnotherHashIsStillFound() {
        start(network().protocol(13).fault(Fault.ALTER_HASH, 1));
        assertThat(client.documentCreate(note("hello"), author)).isInstanceOf(Outcome.Committed.class);
        assertThat(messages()).hasSize(1);
    }

    @Test
    void bothKindsOfProofMakeAReceiptThatVerifiesOffline() {
        Outcome.Committed byWait = client.documentCreate(note("hello"), author).orElseThrow();
        for (Outcome.Committed committed :
                List.of(byWait, judged(byWait.transition()).orElseThrow())) {
            assertThat(Receipt.fromJson(committed.receipt().orElseThrow().toJson())
                            .verify()
                            .toMap())
                    .containsEntry("verified", true);
        }
    }
}
