package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.ValidationException;
import org.evo4j.client.Author;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.Backstage;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.ContractRequest;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.WriteRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Histories in which the outbox could mistake one write for another, or let one write stop the rest. */
class OutboxVerdictTest extends OutboxScene {
    private static final String SECOND = """
            {"name": {"type": "object", "documentsMutable": false, "canBeDeleted": true, "additionalProperties": false,
               "required": ["label"], "properties": {"label": {"type": "string", "maxLength": 20, "position": 0}},
               "indices": [{"name": "label", "properties": [{"label": "asc"}], "unique": true,
                 "contested": {"fieldMatches": [{"field": "label", "regexPattern": "^[a-z]{3,5}$"}], "resolution": 0}}]}}""";

    private DataContract second;

    @Override
    void start(DevnetBuilder network) {
        super.start(network);
        second = world.devnet.publish(DataContract.fromJson(SECOND));
    }

    private Write labelled(String type, String label) {
        return Write.create(second.documentType(type).newDocument(world.author.id(), Map.of("label", label)))
                .withOptions(Workload.OPTIONS);
    }

    private void refuse(String key, Write write) {
        world.refuseAll();
        outbox.submit(key, write);
        world.drain(outbox);
        world.devnet.clearFaults();
        assertThat(state(key)).isEqualTo(WriteState.REJECTED);
    }

    private void sendAndHold(Map<String, Write> writes) {
        world.devnet.pauseBlocks();
        outbox.submitAll(writes);
        world.run(Duration.ofSeconds(1));
    }

    private void rest() {
        world.devnet.resumeBlocks();
        world.run(Duration.ofSeconds(30));
        world.drain(outbox);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRefusedEditDoesNotAccountForTheNonceThatACreateTook(boolean nodesReport) {
        start(Devnet.builder().protocol(14));
        Write edit = Write.replace(
                Target.of(world.devnet.insert(List.of(world.note("v0"))).get(0)), Map.of("message", "v1"));
        refuse("edit", edit);
        sendAndHold(new TreeMap<>(Map.of("a-order", world.create("order"), "b-edit-again", edit)));
        SignedTransition create =
                outbox.status("a-order").orElseThrow().transitions().get(0);
        world.devnet.produceBlock();
        world.send(world.foreign(create.documentId(), new DocumentAction.Delete()));
        world.devnet.produceBlock();
        world.devnet.fault(Fault.WAIT_TIMEOUT, nodesReport ? 0 : 1);

        restart();
        rest();

        assertThat(create.nonce()).isEqualTo(1);
        assertThat(outbox.status("a-order").orElseThrow().transitions()).containsExactly(create);
        assertThat(state("a-order")).isEqualTo(WriteState.PARKED);
        assertThat(state("edit")).isNotEqualTo(WriteState.COMMITTED);
    }

    @Test
    void anEditThatInheritsItsTwinsNonceGetsBytesOfItsOwn() {
        // A signer that always gives the same signature, as some key stores do.
        Author plain =
                new Author(world.author.id(), digest -> world.author.signer().sign(digest));
        Write edit = Write.replace(
                Target.of(world.devnet.insert(List.of(world.note("v0"))).get(0)), Map.of("message", "v1"));
        restart(builder -> builder.author(plain));
        refuse("first", edit);
        restart(builder -> builder.author(plain));

        outbox.submit("second", edit);
        rest();

        assertThat(List.of(state("first"), state("second"))).containsExactly(WriteState.REJECTED, WriteState.COMMITTED);
    }

    @Test
    void aDirectEditIsNotTakenForTheRejectedRowWhoseNonceItInherits() {
        Document edited = world.devnet.insert(List.of(world.note("v0"))).get(0).with("message", "v1");
        refuse("row", Write.replace(edited));
        restart();

        app.client.documentReplace(edited, world.author).orElseThrow();
        rest();

        assertThat(state("row")).isEqualTo(WriteState.REJECTED);
    }

    @Test
    void aSoleWritersDirectDeleteFromBeforeARestartDoesNotRepeatTheCreate() {
        start(Devnet.builder().protocol(13));
        UnaryOperator<OutboxBuilder> sole =
                builder -> builder.author(world.author).soleWriterOf(world.author.id());
        restart(sole);
        world.devnet.fault(Fault.ALTER_HASH, 1);
        sendAndHold(Map.of("order", world.create("order")));
        world.devnet.clearFaults();
        world.devnet.resumeBlocks();
        world.devnet.produceBlock();
        app.client
                .documentDelete(world.devnet.chain().documents(world.notes).get(0), world.author)
                .orElseThrow();

        restart(sole);
        rest();

        assertThat(state("order")).isEqualTo(WriteState.PARKED);
        assertThat(world.messages()).isEmpty();
    }

    @Test
    void anAbandonedContestedCreateThatRanIsCommitted() {
        sendAndHold(Map.of("name", labelled("name", "abc")));
        outbox.abandon("name");

        rest();

        assertThat(world.devnet.chain().contenders(second.documentType("name"))).hasSize(1);
        assertThat(state("name")).isEqualTo(WriteState.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 15})
    void anAbandonedContestedCreateWhoseNonceWasClosedIsAbandoned(int protocol) {
        start(Devnet.builder().protocol(protocol));
        refuse("name", labelled("name", "abc"));
        outbox.abandon("name");

        rest();

        assertThat(state("name")).isEqualTo(WriteState.ABANDONED);
        assertThat(status("name").outcome())
                .get()
                .isInstanceOf(protocol == 15 ? Outcome.Failed.class : Outcome.Rejected.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 15})
    void aRejectedEditWhoseNonceWentToADeleteOfItsDocumentStaysRejected(int protocol) {
        start(Devnet.builder().protocol(protocol));
        Target target = Target.of(world.devnet.insert(List.of(world.note("v0"))).get(0));
        refuse("edit", Write.replace(target, Map.of("message", "v1")));
        outbox.submit("delete", Write.delete(target));
        sendAndHold(Map.of());

        restart();
        rest();

        assertThat(List.of(state("edit"), state("delete"))).containsExactly(WriteState.REJECTED, WriteState.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 15})
    void aRejectedContractIsNotTakenForAForgottenTwinThatInheritedItsNonce(int protocol) {
        start(Devnet.builder().protocol(protocol));
        ContractRequest.Create request = new ContractRequest.Create(DataContract.fromJson(World.SCHEMAS));
        refuse("row", Write.of(request, world.author.id()));
        app.client
                .broadcastAndWait(app.client.prepare(request, world.author, WriteOptions.defaults()))
                .orElseThrow();

        restart();
        outbox.submit("next", Write.of(request, world.author.id()));
        rest();

        assertThat(state("row")).isEqualTo(protocol == 15 ? WriteState.REJECTED : WriteState.PARKED);
    }

    @Test
    void aRejectedRowIsCommittedWhenItsClientsRetryRuns() {
        refuse("row", edit(stored("v0"), "v1"));
        restart();
        SignedTransition first = status("row").transitions().get(0);
        SignedTransition retry = app.client.prepareRetry(first, world.author);

        app.client.broadcaster().broadcastAndWait(List.of(first, retry)).orElseThrow();
        rest();

        assertThat(status("row").outcome().orElseThrow().orElseThrow().transition())
                .isEqualTo(retry);
    }

    @Test
    void aWriteAmongManyThatShareItsNonceStillLearnsWhichOneRan() {
        start(Devnet.builder().protocol(13));
        List<String> keys = IntStream.range(0, 12).mapToObj(i -> "name" + i).toList();
        keys.forEach(key -> refuse(key, labelled("name", "abc" + (char) ('a' + keys.indexOf(key)))));
        outbox.retry("name0");
        sendAndHold(Map.of());

        restart();
        rest();
        world.run(Duration.ofMinutes(3));

        assertThat(outbox.list(WriteState.PARKED)).isEmpty();
        assertThat(outbox.list(WriteState.REJECTED))
                .hasSize(11)
                .allMatch(status -> status.outcome().orElseThrow().isFinal());
    }

    @Test
    void bytesFarBeyondTheWindowAreParkedInTime() {
        restart(builder -> builder.author(world.author).stuckAfter(Duration.ofSeconds(20)));
        outbox.submit("far", Write.signed(world.foreignCreate("far", 30)));

        for (int i = 0; i < 4; i++) {
            outbox.submit("near" + i, world.create("near"));
            world.run(Duration.ofSeconds(10));
        }

        assertThat(status("far").toString()).contains("PARKED", "beyond the window");
    }

    @Test
    void preparedBytesThatAreAbandonedBeforeTheirFirstSendEnd() {
        outbox.submit("key", Write.signed(app.client.prepareDocumentCreate(world.note("never"), world.author)));
        outbox.abandon("key");

        rest();

        assertThat(state("key")).isEqualTo(WriteState.ABANDONED);
        assertThat(world.messages()).isEmpty();
    }

    @Test
    void theWriteThatClosesANonceIsNotCalledCommitted() {
        refuse("key", world.create("hello"));
        outbox.abandon("key");

        rest();

        assertThat(outbox.list()).hasSize(2).allMatch(status -> status.state() == WriteState.ABANDONED);
    }

    @Test
    void anAbandonThatLackedCreditsEndsAfterATopUp() {
        world.devnet.setBalance(world.author.id(), 1);
        outbox.submit("key", world.create("hello"));
        world.run(Duration.ofSeconds(5));
        outbox.abandon("key");
        world.run(Duration.ofSeconds(10));
        assertThat(state("key")).isEqualTo(WriteState.ABANDONING);

        world.devnet.setBalance(world.author.id(), Devnet.STARTING_BALANCE);
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.ABANDONED);
    }

    @Test
    void aClientAndItsOutboxTakeDifferentNoncesAlsoAfterARestart() {
        sendAndHold(Map.of("a", world.create("a"), "b", world.create("b")));
        SignedTransition before = app.client.prepareDocumentCreate(world.note("direct"), world.author);
        outbox.submit("c", world.create("c"));
        world.run(Duration.ofSeconds(3));
        assertThat(before.nonce()).isEqualTo(3);
        assertThat(outbox.status("c").orElseThrow().transitions().get(0).nonce())
                .isEqualTo(4);

        restart();

        assertThat(app.client
                        .prepareDocumentCreate(world.note("direct"), world.author)
                        .nonce())
                .isNotIn(1L, 2L, 4L);
    }

    @Test
    void aRetryDoesNotRaceTheWriteThatInheritedItsNonce() {
        refuse("first", world.create("first"));
        sendAndHold(Map.of("second", world.create("second")));
        outbox.retry("first");
        world.run(Duration.ofSeconds(3));
        assertThat(outbox.status("first").orElseThrow().transitions()).hasSize(1);

        rest();

        assertThat(world.messages()).containsExactlyInAnyOrder("first", "second");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSoleWriterDeclarationHoldsForClientAndOutboxAlike(boolean declared) {
        start(Devnet.builder().protocol(14));
        app.kill();
        app = world.start(builder -> declared ? builder.soleWriterOf(world.author.id()) : builder);
        SignedTransition lost = app.client.prepareDocumentCreate(world.note("lost"), world.author);
        for (int nonce = 1; nonce <= 2; nonce++) {
            world.send(world.foreignCreate("unaccounted for", nonce));
            world.devnet.produceBlock();
        }

        assertThat(app.client.waitForResponse(lost).label()).isEqualTo(declared ? "failed" : "undecidable");
    }

    @Test
    void writesThatCannotBeProvedComeToRestAndHoldUpNoOther() {
        start(Devnet.builder().protocol(14).fault(Fault.WAIT_TIMEOUT, 1));
        outbox.submitAll(IntStream.range(0, 120)
                .boxed()
                .collect(Collectors.toMap(
                        i -> "contested-" + i,
                        i -> labelled("name", "ab" + (char) ('a' + i / 26) + (char) ('a' + i % 26)))));
        outbox.submit("name", labelled("name", "uncontested"));

        world.drain(outbox);

        assertThat(outbox.list(WriteState.PARKED)).hasSize(120);
        assertThat(state("name")).isEqualTo(WriteState.COMMITTED);
    }

    @ParameterizedTest
    @CsvSource({
        "false, UPDATE evo4j_writes SET intent = X'01ff'",
        "true, UPDATE evo4j_writes SET intent = X'63'",
        "true, UPDATE evo4j_versions SET signed = X'00'",
        "true, DELETE FROM evo4j_versions"
    })
    void aDamagedWriteParksAloneAndCanBeAbandoned(boolean inFlight, String damage) throws SQLException {
        world.devnet.fault(Fault.DROP, 1);
        outbox.submit("bad", world.create("bad"));
        world.run(Duration.ofSeconds(inFlight ? 1 : 0));
        world.devnet.clearFaults();
        Backstage.execute(app.database, damage);
        restart();

        outbox.submit("good", world.create("good"));
        rest();

        assertThat(outbox.list(WriteState.PARKED)).singleElement().asString().contains("'bad'", "cannot be read");
        assertThat(world.messages()).containsExactly("good");
        outbox.abandon("bad");
        rest();
        assertThat(state("bad")).isEqualTo(WriteState.ABANDONED);
    }

    @Test
    void bytesThatCanNeverRunAreRefusedOrFailAlone() {
        DocumentType memos = world.notes.contract().toBuilder()
                .documentSchema("memo", world.notes.schema())
                .build()
                .documentType("memo");
        LongFunction<SignedTransition> delete = nonce -> world.devnet
                .identity(0)
                .sign(DocumentTransition.of(
                        world.author.id(), memos, world.author.id(), nonce, new DocumentAction.Delete()));
        assertThatThrownBy(() -> Write.signed(delete.apply(0)))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("nonce");

        outbox.submit("unknown type", Write.signed(delete.apply(1)));
        outbox.submit("good", world.create("good"));
        rest();

        assertThat(List.of(state("unknown type"), state("good")))
                .containsExactly(WriteState.REJECTED, WriteState.COMMITTED);
    }

    @Test
    void aRequestIsTheSameWriteAsItsShortForm() {
        Document stored = world.devnet.insert(List.of(world.note("v0"))).get(0);
        outbox.submit("key", Write.of(new DocumentRequest.SetPrice(stored, 7), world.author.id()));
        outbox.submit("key", Write.setPrice(Target.of(stored), 7));

        rest();

        assertThat(world.devnet
                        .chain()
                        .document(world.notes, stored.id())
                        .orElseThrow()
                        .price())
                .hasValue(7);
        assertThatThrownBy(() -> Write.of(new WriteRequest() {}, world.author.id()))
                .hasMessageContaining("not one of the requests");
    }

    @Test
    void afterARestartTheClientTakesNoSpentNonceFromNodesThatAreBehind() {
        world.devnet.node(0).freeze();
        outbox.submit("first", world.create("first"));
        world.drain(outbox);
        world.devnet.node(1).fault(Fault.UNREACHABLE);
        world.devnet.node(2).fault(Fault.UNREACHABLE);
        restart();

        assertThatThrownBy(() -> app.client.prepareDocumentCreate(world.note("second"), world.author))
                .isInstanceOf(NodesUnavailableException.class)
                .hasMessageContaining("below the verified height");

        world.devnet.clearFaults();
        assertThat(app.client
                        .prepareDocumentCreate(world.note("second"), world.author)
                        .nonce())
                .isEqualTo(2);
    }

    @Test
    void aContractCreateWhoseNonceWentToAnotherContractTakesANewOne() {
        DataContract ours = DataContract.fromJson(World.SCHEMAS);
        world.devnet.fault(Fault.DROP, 1);
        outbox.submit("publish", Write.contractCreate(ours, world.author.id()));
        world.run(Duration.ofSeconds(1));
        world.devnet.clearFaults();
        try (PlatformClient other = world.client().build()) {
            assertThat(other.contractCreate(
                                    ours.toBuilder().description("Theirs").build(), world.author)
                            .orElseThrow()
                            .transition()
                            .nonce())
                    .isEqualTo(1);
        }

        world.drain(outbox);

        assertThat(state("publish")).isEqualTo(WriteState.COMMITTED);
        assertThat(status("publish").transitions())
                .extracting(SignedTransition::nonce)
                .containsExactly(1L, 2L);
        assertThat(world.devnet.chain().executed()).hasSize(2);
    }
}
