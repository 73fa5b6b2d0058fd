package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Histories in which the state looks like a write that did not run, or unlike one that did. */
class VerdictTest extends Scene {
    private static final String NAMES = """
            {"name": {"type": "object", "documentsMutable": false, "canBeDeleted": true, "additionalProperties": false,
              "required": ["label"], "properties": {"label": {"type": "string", "maxLength": 20, "position": 0}},
              "indices": [{"name": "label", "properties": [{"label": "asc"}], "unique": true,
                "contested": {"fieldMatches": [{"field": "label", "regexPattern": "^[a-z]{3,5}$"}], "resolution": 0}}]}}""";

    private static final WriteOptions FUND = WriteOptions.defaults().withMaxContestFund(30_000_000_000L);

    private Document name(DocumentType names, String label) {
        return names.newDocument(author.id(), Map.of("label", label));
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 12, 13, 14, 15})
    void ofIdenticalEditsOnlyTheOneThatRanIsCommitted(int protocol) {
        start(network().protocol(protocol));
        Document edited = created("0").with("message", "1");
        List<SignedTransition> edits = Stream.generate(() -> client.prepareDocumentReplace(edited, author))
                .limit(3)
                .toList();
        edits.forEach(client::broadcastStateTransition);
        devnet.produceBlock();

        for (PlatformClient judge : List.of(client, stranger())) {
            assertThat(edits.stream().map(judge::waitForResponse).filter(Outcome.Committed.class::isInstance))
                    .singleElement()
                    .extracting(Outcome::transition)
                    .isEqualTo(devnet.chain().executed().get(1).transition());
        }
    }

    @Test
    void knownTwinsAreNotBothCommittedWhenNoNodeReports() {
        start(network().protocol(14));
        Document edited = created("0").with("message", "1");
        List<SignedTransition> edits =
                List.of(client.prepareDocumentReplace(edited, author), client.prepareDocumentReplace(edited, author));
        edits.forEach(client::broadcastStateTransition);
        devnet.produceBlock();
        devnet.fault(Fault.WAIT_TIMEOUT, 1);

        assertThat(edits.stream().map(client::waitForResponse)).hasOnlyElementsOfType(Outcome.Undecidable.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14})
    void aStateThatAnotherWriteMadeIsNotOurs(int protocol) {
        start(network().protocol(protocol));
        Document edited = created("0").with("message", "1");
        SignedTransition unsent = client.prepareDocumentReplace(edited, author);
        stranger()
                .documentReplace(edited, author, WriteOptions.defaults().withNonce(unsent.nonce() + 1))
                .orElseThrow();

        assertThat(client.waitForResponse(unsent))
                .isEqualTo(new Outcome.Failed(unsent, Outcome.Failed.Cause.CONFLICT, Optional.empty()));

        stranger().broadcastAndWait(prepare("takes the nonce", unsent.nonce())).orElseThrow();
        assertThat(List.of(client.waitForResponse(unsent), stranger().waitForResponse(unsent)))
                .hasOnlyElementsOfType(Outcome.Undecidable.class);
    }

    @Test
    void aGiftIsNotTakenForAPurchase() {
        start(network().protocol(14));
        Identifier id = created("ware").id();
        client.documentSetPrice(fetch(id), 5, author).orElseThrow();
        SignedTransition purchase = client.prepareDocumentPurchase(fetch(id), 5, author(1));
        SignedTransition gift = client.prepareDocumentTransfer(
                fetch(id), author(1).id(), author, WriteOptions.defaults().withUserFeeIncrease(9));
        devnet.pauseBlocks();
        List.of(gift, purchase).forEach(client::broadcastStateTransition);
        devnet.produceBlock();

        assertThat(client.waitForResponse(gift)).isInstanceOf(Outcome.Committed.class);
        assertThat(client.waitForResponse(purchase))
                .isInstanceOf(Outcome.Rejected.class)
                .matches(Outcome::isFinal);
    }

    @Test
    void anEditThatRanUnderAnotherHashIsCommitted() {
        start(network().protocol(13));
        Document edited = created("one").with("message", "two");
        devnet.fault(Fault.ALTER_HASH, 1);

        assertThat(client.documentReplace(edited, author)).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void aRefusedEditThatARelayRanUnderAnotherHashIsNotFinallyRejected() {
        start(network().protocol(13));
        Document stored = created("one");
        SignedTransition edit = client.prepareDocumentReplace(stored.with("message", "two"), author);
        scriptAll(
                Rpc.BROADCAST, 1, Reply.error(ConsensusError.reported(40_500, new byte[0], "a data trigger objects")));
        assertThat(client.broadcastAndWait(edit)).isInstanceOf(Outcome.Rejected.class);
        devnet.clearFaults();
        devnet.fault(Fault.ALTER_HASH, 1);
        stranger().broadcastStateTransition(edit);
        devnet.produceBlock();
        devnet.clearFaults();
        stranger()
                .documentReplace(fetch(stored.id()).with("message", "three"), author)
                .orElseThrow();

        assertThat(client.waitForResponse(edit)).isInstanceOf(Outcome.Undecidable.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aSoleWriterDoesNotTakeATwinFromBeforeARestartForItsOwn(int noncesAhead) {
        Document edited = created("0").with("message", "1");
        devnet.pauseBlocks();
        client.broadcastStateTransition(client.prepareDocumentReplace(
                edited,
                author,
                WriteOptions.defaults().withNonce(2 + noncesAhead).withUserFeeIncrease(5)));
        PlatformClient restarted = connect(builder -> builder.soleWriterOf(author.id()));
        SignedTransition again = restarted.prepareDocumentReplace(edited, author);
        devnet.produceBlock();
        devnet.resumeBlocks();

        assertThat(restarted.broadcastAndWait(again)).isNotInstanceOf(Outcome.Committed.class);
    }

    @Test
    void aRivalsTwinIsNotTakenForOursWhenNoNodeReports() {
        start(network().protocol(14));
        Document edited = created("0").with("message", "1");
        SignedTransition ours = client.prepareDocumentReplace(edited, author);
        stranger()
                .documentReplace(edited, author, WriteOptions.defaults().withNonce(ours.nonce() + 1))
                .orElseThrow();
        client.broadcastStateTransition(ours);
        devnet.produceBlock();
        devnet.fault(Fault.WAIT_TIMEOUT, 1);

        assertThat(client.waitForResponse(ours)).isInstanceOf(Outcome.Undecidable.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14})
    void aWriteWhoseNonceNodesGiveToAnotherIsRejectedOnlyOnTheWordOfThree(int protocol) {
        start(network().protocol(protocol).nodes(3));
        Document stored = created("one");
        SignedTransition edit = client.prepareDocumentReplace(stored.with("message", "two"), author);
        assertThat(client.release(edit)).isTrue();
        client.documentDelete(stored, author).orElseThrow();

        devnet.node(0).fault(Fault.WAIT_TIMEOUT);
        assertThat(client.waitForResponse(edit)).isInstanceOf(Outcome.Undecidable.class);

        devnet.clearFaults();
        assertThat(client.waitForResponse(edit)).isInstanceOfSatisfying(Outcome.Rejected.class, rejected -> {
            assertThat(rejected.nonceSpent()).isTrue();
            assertThat(rejected.error().kind()).isEqualTo(ErrorKind.INVALID_IDENTITY_NONCE);
        });
    }

    @Test
    void aVersionThatTheCallerLeftOutIsNotTakenForAnotherWrite() {
        SignedTransition first = client.prepareDocumentReplace(created("one").with("message", "two"), author);
        SignedTransition retry = client.prepareRetry(first, author);
        PlatformClient restarted = stranger();
        restarted.broadcastAndWait(first).orElseThrow();

        assertThat(restarted.waitForResponse(retry)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void theDeleteOfAContenderIsRejected() {
        start(network().protocol(14));
        DocumentType names = devnet.publish(DataContract.fromJson(NAMES)).documentType("name");
        Identifier id = client.documentCreate(name(names, "abc"), author, FUND)
                .orElseThrow()
                .documentId();

        assertThat(client.documentDelete(names, id, author)).isInstanceOf(Outcome.Rejected.class);

        devnet.awardContest(names, id);
        assertThat(client.documentDelete(names, id, author)).isInstanceOf(Outcome.Committed.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"FALSE_ERROR", "NO_PROOF", "WAIT_TIMEOUT", "BAD_PROOF"})
    void oneNodeDoesNotSpoilAContestedCreate(Fault fault) {
        DocumentType names = devnet.publish(DataContract.fromJson(NAMES)).documentType("name");
        devnet.node(0).script(Rpc.WAIT, 1_000, Reply.fault(fault));

        for (char letter = 'a'; letter < 'j'; letter++) {
            assertThat(client.documentCreate(name(names, "ab" + letter), author, FUND))
                    .isInstanceOf(Outcome.Committed.class);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"FALSE_ERROR", "REFUSE_AND_RELAY"})
    void oneNodeRejectsNothing(Fault lie) {
        devnet.node(0).fault(lie);

        for (int i = 0; i < 12; i++) {
            Document stored = created("note " + i);
            SignedTransition edit = client.prepareDocumentReplace(stored.with("message", "edited"), author);
            assertThat(client.broadcastStateTransition(edit)).isNotInstanceOf(Broadcast.Refused.class);
            assertThat(client.broadcastAndWait(edit)).isInstanceOf(Outcome.Committed.class);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 3600", "1, 1", "3, 1"})
    void staleNodesRejectNothingAndAreBackedOff(int stale, int seconds) throws InterruptedException {
        start(network().nodes(8));
        devnet.setBalance(author.id(), 1);
        devnet.nodes().subList(0, stale).forEach(DevnetNode::freeze);
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
        sleep(Duration.ofSeconds(seconds));

        for (int i = 0; i < 24; i++) {
            PlatformClient fresh = stranger();
            // A new client can be shown an old nonce. That fails the write, with proof, and costs nothing.
            assertThat(fresh.documentCreate(note("note " + i), author)).isNotInstanceOf(Outcome.Rejected.class);
        }
        for (int i = 0; i < 12; i++) {
            created("later");
        }
        assertThat(client.nodes())
                .filteredOn(node -> node.failures() > 0)
                .isNotEmpty()
                .hasSizeLessThanOrEqualTo(stale);
    }

    @Test
    void threeNodesThatAreBehindConfirmNoRefusal() {
        start(network().nodes(5));
        devnet.setBalance(author.id(), 1);
        devnet.nodes().subList(0, 3).forEach(DevnetNode::freeze);
        devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
        devnet.nodes().subList(3, 5).forEach(node -> node.script(Rpc.BROADCAST, 2, Reply.fault(Fault.UNREACHABLE)));
        Stream.generate(client::latestBlock)
                .limit(5)
                .forEach(block -> assertThat(block.height()).isPositive());

        assertThat(client.documentCreate(note("hello"), author)).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void otherBytesUnderTheSameNonceAreAnotherWrite() {
        Document edited = created("0").with("message", "1");
        SignedTransition loser = client.prepareDocumentReplace(edited, author);
        stranger()
                .documentReplace(edited, author, WriteOptions.defaults().withUserFeeIncrease(1))
                .orElseThrow();

        assertThat(client.broadcastAndWait(loser)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void aChargeThatTooFewNodesConfirmIsNeitherRepeatedNorAskedAboutInALoop() {
        start(network().protocol(11));
        SignedTransition tooFar = client.prepareDocumentReplace(
                created("one").toBuilder().revision(5).build(), author);
        devnet.node(2).fault(Fault.UNREACHABLE);
        devnet.fault(Fault.FORGET, 1);
        long before = devnet.chain().requests();

        assertThat(client.broadcastAndWait(tooFar)).isInstanceOf(Outcome.Pending.class);
        assertThat(devnet.chain().executed()).hasSize(2);
        assertThat(devnet.chain().requests() - before).isLessThan(80);
    }

    @Test
    void aNodeThatHasNotSeenAnIdentityDoesNotRefuseItsPrepare() {
        devnet.node(0).freeze();
        TestIdentity newcomer = devnet.addIdentity(Devnet.STARTING_BALANCE);
        Document note = notes.newDocument(newcomer.id(), Map.of("message", "hello"));

        for (int i = 0; i < 9; i++) {
            assertThat(stranger().documentCreate(note, new Author(newcomer.id(), newcomer.signer())))
                    .isInstanceOf(Outcome.Committed.class);
        }
    }

    @Test
    void aRefusalThatTooFewNodesConfirmIsPending() {
        SignedTransition signed = prepare("hello");
        devnet.setBalance(author.id(), 1);
        devnet.node(2).fault(Fault.UNREACHABLE);

        assertThat(client.broadcastAndWait(signed))
                .isInstanceOf(Outcome.Pending.class)
                .asString()
                .contains("insufficient balance");
        assertThatThrownBy(() -> client.broadcastStateTransition(signed))
                .isInstanceOf(NodesUnavailableException.class)
                .hasMessageContaining("too few");
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 15})
    void laggingNodesHideNoPaidFailure(int protocol) {
        start(network().protocol(protocol));
        Document free = devnet.insert(List.of(note("free"), inSlot("first"))).get(0);
        Document edit = fetch(free.id()).with("slot", "taken");
        devnet.node(0).fault(Fault.LAG);
        devnet.node(1).fault(Fault.LAG);

        for (int attempt = 0; attempt < 3; attempt++) {
            assertThat(client.documentReplace(edit, author).reportedError())
                    .containsInstanceOf(ConsensusError.DuplicateUniqueIndex.class);
        }
        assertThat(devnet.chain().executed()).hasSize(3);
    }

    @Test
    void aConsumableDocumentThatIsAbsentProvesNoFailureEvenToASoleWriter() {
        devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        PlatformClient sole = connect(builder -> builder.soleWriterOf(author.id()));
        SignedTransition create = sole.prepareDocumentCreate(note("ticket"), author);
        stranger().broadcastAndWait(create).orElseThrow();
        // The consuming type arrives after the contract was cached. The test kit consumes nothing, so a delete stands
        // in.
        sole.contract(notes.contract().id());
        devnet.publish(devnet.contract().toBuilder()
                .version(2)
                .documentSchema("claim", Json.parse("""
                        {"type": "object", "additionalProperties": false, "properties": {"ticket": {"type": "identifier", "position": 0,
                          "refersTo": {"anyOf": [{"type": "identity"}, {"type": "deletableDocument", "documentType": "note", "consume": true}]}}}}"""))
                .build());
        stranger().documentDelete(notes, create.documentId(), author).orElseThrow();
        scriptAll(Rpc.WAIT, 100, Reply.fault(Fault.SILENT));

        assertThat(sole.waitForResponse(create)).isEqualTo(new Outcome.Undecidable(create));
    }

    @Test
    void aFalseSoleWriterDeclarationIsCaughtWhenNodesKnowTheWrite() {
        devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        PlatformClient sole = connect(builder -> builder.soleWriterOf(author.id()));
        SignedTransition create = sole.prepareDocumentCreate(note("brief"), author);
        stranger().broadcastAndWait(create).orElseThrow();
        stranger().documentDelete(notes, create.documentId(), author).orElseThrow();

        assertThat(sole.waitForResponse(create)).isEqualTo(new Outcome.Undecidable(create));
    }

    @Test
    void bytesForAnUnknownTypeFailOnceTheirNonceIsSpent() {
        DocumentType memos = devnet.contract().toBuilder()
                .documentSchema("memo", notes.schema())
                .build()
                .documentType("memo");
        SignedTransition early =
                stranger().prepareDocumentCreate(memos.newDocument(author.id(), Map.of("message", "early")), author);
        assertThat(client.broadcastAndWait(early).reportedError().map(ConsensusError::kind))
                .contains(ErrorKind.INVALID_DOCUMENT_TYPE);

        created("takes the nonce");

        assertThat(stranger().waitForResponse(early)).isInstanceOf(Outcome.Failed.class);
    }

    @Test
    void aCheckDoesNotWaitForAnOpenNonce() {
        SignedTransition signed = prepare("hello");

        assertThat(timed(() ->
                        assertThat(client.broadcaster().check(List.of(signed))).isInstanceOf(Outcome.Pending.class)))
                .isZero();

        stranger().broadcastAndWait(signed).orElseThrow();
        assertThat(client.broadcaster().check(List.of(signed))).isInstanceOf(Outcome.Committed.class);
    }

    @ParameterizedTest
    @CsvSource({"13, STATE", "14, WRITE_RAN"})
    void aReceiptSaysWhatItProves(int protocol, Receipt.Proves ofCreate) {
        start(network().protocol(protocol));
        Outcome.Committed create = client.documentCreate(note("one"), author).orElseThrow();
        Receipt edit = client.documentReplace(fetch(create.documentId()).with("message", "two"), author)
                .orElseThrow()
                .receipt()
                .orElseThrow();

        assertThat(create.receipt().orElseThrow().proves()).isEqualTo(ofCreate);
        assertThat(edit.toJson()).contains("\"proves\":\"state\"");
        assertThat(Receipt.fromJson(edit.toJson().replace("\"state\"", "\"write-ran\""))
                        .proves())
                .isEqualTo(Receipt.Proves.STATE);
    }
}
