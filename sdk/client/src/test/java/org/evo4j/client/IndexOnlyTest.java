package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.query.DocumentQuery;
import org.evo4j.support.Contracts;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.DocumentRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes of indexOnly documents in two phases. Up to protocol 14 only the state and nodes' word show what became of one. */
class IndexOnlyTest extends Scene {
    private DocumentType likes;
    private DocumentType visits;
    private Identifier post;

    @Override
    void start(DevnetBuilder network) {
        super.start(network);
        DataContract contract = devnet.publish(DataContract.fromJson(Contracts.LIKES));
        likes = contract.documentType("like");
        visits = contract.documentType("visit");
        post = devnet.insert(List.of(contract.documentType("post").newDocument(author.id(), Map.of())))
                .get(0)
                .id();
    }

    private Document like(String mood) {
        return likes.newDocument(author.id(), Map.of("postId", post, "mood", mood));
    }

    private DocumentQuery ofPost() {
        return DocumentQuery.of(likes).where("postId", "==", post);
    }

    private SignedTransition unchecked(DocumentRequest request) {
        return client.prepare(request, author, WriteOptions.defaults().withoutReferenceChecks());
    }

    /** Has it run, without anyone learning the result. */
    private void run(SignedTransition signed) {
        client.broadcastStateTransition(signed);
        devnet.produceBlock();
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 15})
    void aLikeAnUnlikeAndALikeAgainEachRunOnce(int protocol) {
        start(network().protocol(protocol).fault(Fault.LOSE_REPLY, 0.5));
        List<DocumentRequest> requests = List.of(
                new DocumentRequest.Create(like("glad")),
                new DocumentRequest.Delete(like("glad")),
                new DocumentRequest.Create(like("glad")));

        for (DocumentRequest request : requests) {
            byte[] stored = client.prepare(request, author).toBytes();
            Outcome.Committed first =
                    client.broadcastAndWait(SignedTransition.fromBytes(stored)).orElseThrow();

            assertThat(stranger().broadcastAndWait(SignedTransition.fromBytes(stored)))
                    .isInstanceOf(Outcome.Committed.class);
            assertThat(client.count(ofPost())).isEqualTo(request instanceof DocumentRequest.Create ? 1 : 0);
            Receipt receipt = Receipt.fromJson(first.receipt().orElseThrow().toJson());
            assertThat(receipt.verify().verified()).isTrue();
            assertThat(receipt.proves()).isEqualTo(protocol == 14 ? Receipt.Proves.STATE : Receipt.Proves.WRITE_RAN);
        }
        assertThat(devnet.chain().executed()).hasSize(3).allMatch(ChainRecord.Executed::succeeded);
    }

    @Test
    void theStateConfirmsThemWhenEveryWaitTimesOut() {
        start(network().protocol(14).fault(Fault.WAIT_TIMEOUT, 1));

        Outcome.Committed liked = client.documentCreate(like("glad"), author).orElseThrow();
        Outcome.Committed unliked = client.documentDelete(like("glad"), author).orElseThrow();

        assertThat(liked.receipt().orElseThrow().verify().verified()).isTrue();
        assertThat(unliked.receipt().orElseThrow().verify().verified()).isTrue();
        assertThat(liked.receipt()
                        .orElseThrow()
                        .withTransition(unliked.transition())
                        .verify()
                        .verified())
                .isFalse();
        assertThat(unliked.receipt()
                        .orElseThrow()
                        .withTransition(liked.transition())
                        .verify()
                        .verified())
                .isFalse();
    }

    @Test
    void whatWouldFailAndBeChargedForIsRefusedFirst() {
        assertThatThrownBy(() -> client.prepareDocumentDelete(like("glad"), author))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        e -> assertThat(e.error().kind()).isEqualTo(ErrorKind.DOCUMENT_NOT_FOUND));
        client.documentCreate(like("glad"), author).orElseThrow();
        Document partial = client.query(ofPost()).findFirst().orElseThrow();

        assertThat(partial.properties()).isEqualTo(Map.of("postId", post));
        assertThatThrownBy(() -> client.prepareDocumentCreate(like("sad"), author))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        e -> assertThat(e.error().kind()).isEqualTo(ErrorKind.DUPLICATE_UNIQUE_INDEX));
        assertThatThrownBy(() -> client.prepareDocumentDelete(like("sad"), author))
                .hasMessageContaining("created with other values");
        assertThatThrownBy(() -> client.prepareDocumentDelete(partial, author))
                .hasMessageContaining("mood")
                .hasMessageContaining("all the values");
        assertThatThrownBy(() -> client.prepareDocumentDelete(likes, partial.id(), author))
                .hasMessageContaining("not its id");
        assertThatThrownBy(() -> client.document(likes, partial.id())).hasMessageContaining("no id to be read by");
        assertThat(client.prepareDocumentDelete(partial.with("mood", "glad"), author)
                        .nonce())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"14, false", "14, true", "15, false"})
    void aPaidDuplicateIsNotCommittedThoughTheStateMatches(int protocol, boolean waitsTimeOut) {
        start(network().protocol(protocol));
        SignedTransition first = client.prepareDocumentCreate(like("glad"), author);
        SignedTransition second = client.prepareDocumentCreate(like("glad"), author);
        run(first);
        run(second);
        devnet.fault(Fault.WAIT_TIMEOUT, waitsTimeOut ? 1 : 0);

        assertThat(client.waitForResponse(second))
                .isInstanceOf(
                        protocol == 15
                                ? Outcome.Failed.class
                                : waitsTimeOut ? Outcome.Undecidable.class : Outcome.Rejected.class);
    }

    @ParameterizedTest
    @CsvSource({"14, false", "14, true", "15, true"})
    void aWriteThatWasSinceReversedIsNeverCalledFailed(int protocol, boolean soleWriter) {
        start(network().protocol(protocol));
        client = connect(builder -> soleWriter ? builder.soleWriterOf(author.id()) : builder);
        List<SignedTransition> earlier = new ArrayList<>();
        for (DocumentRequest request :
                List.of(new DocumentRequest.Create(like("glad")), new DocumentRequest.Delete(like("glad")))) {
            earlier.add(client.prepare(request, author));
            run(earlier.get(earlier.size() - 1));
        }
        // Nodes that have lost their index say that they know neither write.
        scriptAll(Rpc.WAIT, 1_000, Reply.status(Status.DEADLINE_EXCEEDED));
        Class<?> expected = protocol == 15 ? Outcome.Committed.class : Outcome.Undecidable.class;

        assertThat(client.waitForResponse(earlier.get(0))).isInstanceOf(expected);
        run(client.prepareDocumentCreate(like("glad"), author));
        assertThat(client.waitForResponse(earlier.get(1))).isInstanceOf(expected);
    }

    @Test
    void aLikeWhoseUnlikeIsProvedToHaveRunIsNotFailedByThat() {
        SignedTransition liked = client.prepareDocumentCreate(like("glad"), author);
        run(liked);
        client.documentDelete(like("glad"), author).orElseThrow();
        devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        devnet.retireQuorums();

        assertThat(client.waitForResponse(liked)).isNotInstanceOf(Outcome.Failed.class);
    }

    @Test
    void aLikeThatIsChargedForAndAbsentHasFailed() {
        start(network().protocol(14));
        post = author.id();

        assertThat(client.documentCreate(like("glad"), author))
                .isInstanceOfSatisfying(
                        Outcome.Failed.class,
                        failed -> assertThat(
                                        failed.reportedError().orElseThrow().code())
                                .isEqualTo(40_120));
    }

    @Test
    void anUnlikeStaysPendingWhileItsNonceIsOpenThoughNothingIsThere() {
        SignedTransition unlike = unchecked(new DocumentRequest.Delete(like("glad")));

        assertThat(client.waitForResponse(unlike)).isInstanceOf(Outcome.Pending.class);
    }

    @Test
    void aRetryOfAnUnlikeCarriesItsValues() {
        client.documentCreate(like("glad"), author).orElseThrow();
        SignedTransition unlike = client.prepareDocumentDelete(like("glad"), author);

        SignedTransition retry = stranger().prepareRetry(SignedTransition.fromBytes(unlike.toBytes()), author);

        assertThat(client.broadcaster()
                        .broadcastAndWait(List.of(unlike, retry))
                        .orElseThrow()
                        .transition())
                .isEqualTo(retry);
        assertThat(devnet.chain().documents(likes)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 15})
    void aDeleteOfATimedTypeNeedsTheTimeThatAnIndexHolds(int protocol) {
        start(network().protocol(protocol));
        Document visit = visits.newDocument(author.id(), Map.of("room", "hall"));
        assertThat(client.documentCreate(visit, author)
                        .orElseThrow()
                        .receipt()
                        .orElseThrow()
                        .verify()
                        .verified())
                .isTrue();

        assertThatThrownBy(() -> client.prepareDocumentDelete(visit, author)).hasMessageContaining("$createdAt");
        assertThatThrownBy(() -> client.prepareDocumentDelete(
                        visit.toBuilder().timestamp(Timestamp.CREATED_AT, 5).build(), author))
                .hasMessageContaining("at another time");
        Document timed = client.query(DocumentQuery.of(visits).where("$ownerId", "==", author.id()))
                .findFirst()
                .orElseThrow();
        client.documentDelete(timed, author).orElseThrow();
        assertThat(devnet.chain().documents(visits)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"14, true", "14, false", "15, true", "15, false"})
    void aTimedCreateIsNotTakenForAnotherAtItsPosition(int protocol, boolean indexedWithoutTime) {
        start(network().protocol(protocol));
        DocumentType votes = devnet.publish(
                        DataContract.fromJson("""
    {"vote": {"type": "object", "additionalProperties": false, "indexOnly": true, "documentsMutable": false,
      "required": ["poll", "choice", "$createdAt"],
      "properties": {"poll": {"type": "integer", "position": 0}, "choice": {"type": "integer", "position": 1}},
      "indices": [{"name": "a", "properties": [{"poll": "asc"}]},
        {"name": "b", "properties": [{"%s": "asc"}, {"choice": "asc"}]}]}}""".formatted(indexedWithoutTime ? "poll" : "$createdAt")))
                .documentType("vote");
        SignedTransition winner =
                client.prepareDocumentCreate(votes.newDocument(author.id(), Map.of("poll", 1, "choice", 111)), author);
        client.release(winner);
        SignedTransition loser =
                client.prepareDocumentCreate(votes.newDocument(author.id(), Map.of("poll", 1, "choice", 222)), author);
        assertThat(loser.nonce()).isEqualTo(winner.nonce());

        assertThat(client.broadcastAndWait(winner))
                .isInstanceOf(
                        indexedWithoutTime || protocol == 15 ? Outcome.Committed.class : Outcome.Undecidable.class);

        devnet.fault(Fault.WAIT_TIMEOUT, 1);
        devnet.fault(Fault.NO_BLOCK_PROOFS, 1);
        assertThat(client.broadcastAndWait(loser)).isInstanceOfAny(Outcome.Undecidable.class, Outcome.Failed.class);
    }

    @Test
    void aClientThatBelievesNodesReadsAndWritesThemToo() {
        client = connect(ClientBuilder::trustNodesWithoutProofs);

        client.documentCreate(like("glad"), author).orElseThrow();

        assertThat(client.query(ofPost()).map(Document::ownerId)).containsExactly(author.id());
        assertThat(client.count(ofPost())).isEqualTo(1);
        client.documentDelete(like("glad"), author).orElseThrow();
    }
}
