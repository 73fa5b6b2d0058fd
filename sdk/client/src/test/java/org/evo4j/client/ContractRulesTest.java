package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.draft.DraftContractUpdate;
import org.evo4j.draft.DraftTransition;
import org.evo4j.draft.Drafts;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.ContractPlan;
import org.evo4j.plan.DeltaException;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.ContractUpdate;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Contract writes from plan to proof, in the released form and as drafts. */
class ContractRulesTest {
    private static final String TEXT = "\"text\":{\"type\":\"string\",\"maxLength\":20,\"position\":0}";
    private static final DataContract NOTES =
            DataContract.builder().documentSchema("note", schema(TEXT)).build();

    /** Far above the simulator's fees for size, and below its least fee for registration. */
    private static final long SMALL_FEES = 100_000_000;

    private Devnet devnet;
    private PlatformClient client;
    private Author author;

    private static Value schema(String properties) {
        return Json.parse("{\"type\":\"object\",\"additionalProperties\":false,\"properties\":{" + properties + "}}");
    }

    private void start(int protocol, boolean drafts) {
        DevnetBuilder network = Devnet.builder().protocol(protocol).virtualTime();
        devnet = (drafts ? network.draftContractTransitions() : network).start();
        client = client(drafts);
        author = new Author(devnet.identity(0).id(), devnet.identity(0).signer());
    }

    private PlatformClient client(boolean drafts) {
        ClientBuilder builder = PlatformClient.builder(devnet.network()).time(devnet.time());
        return (drafts ? builder.draftContractTransitions() : builder).build();
    }

    @AfterEach
    void stop() {
        if (devnet != null) {
            client.close();
            devnet.close();
        }
    }

    private DataContract commit(SignedTransition signed, long registrationCost) {
        long before = devnet.chain().balance(author.id());
        client.broadcastAndWait(signed).orElseThrow();
        assertThat(before - devnet.chain().balance(author.id()))
                .isBetween(registrationCost, registrationCost + SMALL_FEES);
        return client.fetchContract(signed.contractId()).orElseThrow();
    }

    private ErrorKind refusalOf(Transition unchecked) {
        return client.broadcastAndWait(devnet.identity(0).sign(unchecked))
                .reportedError()
                .orElseThrow()
                .kind();
    }

    @ParameterizedTest
    @CsvSource({"11, false, 24", "14, false, 24", "15, false, 24", "12, true, 12"})
    void createsAndUpdatesFromADeltaAtThePlannedCost(int protocol, boolean drafts, long updateBillions) {
        start(protocol, drafts);
        SignedTransition create = client.prepareContractCreate(NOTES, author);
        DataContract first = commit(
                create,
                ContractPlan.forCreate(NOTES, ProtocolVersion.of(protocol))
                        .cost()
                        .total());
        ContractDelta delta = ContractDelta.builder(first)
                .newDocumentType("tag", schema(TEXT))
                .addKeyword("Notes")
                .description("Short notes")
                .build();
        SignedTransition update = client.prepareContractUpdate(delta, author);
        DataContract second = commit(update, updateBillions * 1_000_000_000);

        assertThat(List.of(create, update))
                .allMatch(signed -> signed.transition() instanceof DraftTransition == drafts);
        assertThat(second.sameContentAs(delta.applyTo(first))).isTrue();
        assertThatThrownBy(() -> client.prepareContractUpdate(delta, author))
                .isInstanceOfSatisfying(
                        DeltaException.class,
                        e -> assertThat(e.reason()).isEqualTo(DeltaException.Reason.WRONG_VERSION));
    }

    @Test
    void aDraftIsRecoveredFromItsBytesByAnotherClient() {
        start(12, true);
        SignedTransition update = client.prepareContractUpdate(
                ContractDelta.builder(devnet.contract())
                        .description("Short notes")
                        .build(),
                author);
        client.broadcastAndWait(update).orElseThrow();

        try (PlatformClient restarted = client(true)) {
            assertThat(restarted.broadcastAndWait(Drafts.decode(update.toBytes())))
                    .isInstanceOf(Outcome.Committed.class);
        }
        assertThat(devnet.chain().executed()).hasSize(1);
    }

    @Test
    void aClientWithoutTheSwitchSendsNoDraft() {
        start(12, true);
        SignedTransition draft = client.prepareContractCreate(NOTES, author);

        try (PlatformClient plain = client(false)) {
            assertThatThrownBy(() -> plain.broadcastAndWait(draft)).hasMessageContaining("draftContractTransitions");
            assertThatThrownBy(() -> plain.broadcastStateTransition(draft))
                    .hasMessageContaining("draftContractTransitions");
        }
        assertThat(devnet.chain().broadcasts()).isEmpty();
    }

    @Test
    void aNetworkWithoutTheSwitchRunsNoDraft() {
        start(12, false);

        try (PlatformClient drafting = client(true)) {
            assertThat(drafting.contractCreate(NOTES, author).reportedError().map(ConsensusError::kind))
                    .contains(ErrorKind.SERIALIZED_OBJECT_PARSING);
        }
    }

    @Test
    void theSwitchIsRefusedOnPublicNetworksAndOtherProtocols() {
        start(13, false);

        for (Network network : List.of(Network.mainnet(), Network.testnet())) {
            assertThatThrownBy(() -> PlatformClient.builder(network).draftContractTransitions())
                    .hasMessageContaining("never shipped");
        }
        assertThatThrownBy(() ->
                        Devnet.builder().protocol(14).draftContractTransitions().start())
                .hasMessageContaining("protocol(12)");
        try (PlatformClient drafting = client(true)) {
            assertThatThrownBy(() -> drafting.prepareContractCreate(NOTES, author))
                    .hasMessageContaining("only at protocol 12");
        }
    }

    @Test
    void theNetworkRefusesWhatThePlanRefuses() {
        start(14, false);
        DataContract gapped = DataContract.builder()
                .id(DataContract.deriveId(author.id(), 1))
                .ownerId(author.id())
                .documentSchema("note", schema(TEXT.replace(":0", ":1")))
                .build();
        assertThatThrownBy(() -> client.prepareContractCreate(gapped, author)).isInstanceOf(ValidationException.class);
        assertThat(refusalOf(new ContractCreate(gapped, 1, 0))).isEqualTo(ErrorKind.INVALID_CONTRACT_STRUCTURE);

        DataContract current = devnet.publish(NOTES);
        Supplier<DataContract.Builder> next =
                () -> current.toBuilder().moments(Map.of()).version(2);
        long nonce = 1;
        for (Map.Entry<ErrorKind, DataContract.Builder> broken : List.of(
                Map.entry(
                        ErrorKind.INCOMPATIBLE_DOCUMENT_TYPE_SCHEMA,
                        next.get().documentSchema("note", schema(TEXT.replace("20", "10")))),
                Map.entry(ErrorKind.DOCUMENT_TYPE_UPDATE, next.get().documentSchemas(Map.of("other", schema(TEXT)))),
                Map.entry(
                        ErrorKind.DATA_CONTRACT_CONFIG_UPDATE,
                        next.get().config(ContractConfig.fromJson(Json.parse("{\"keepsHistory\":true}")))))) {
            DataContract update = broken.getValue().build();
            assertThatThrownBy(() -> client.prepareContractUpdate(update, author))
                    .isInstanceOf(ValidationException.class);
            assertThat(refusalOf(new ContractUpdate(update, nonce++, 0))).isEqualTo(broken.getKey());
        }
        assertThat(devnet.chain().contract(current.id())).contains(current);
    }

    @Test
    void theNetworkRefusesADraftDeltaThatDoesNotFit() {
        start(12, true);
        ContractDelta delta = ContractDelta.builder(devnet.contract())
                .newDocumentType("note", schema(TEXT))
                .build();

        assertThat(refusalOf(new DraftContractUpdate(author.id(), delta, 1, 0)))
                .isEqualTo(ErrorKind.DOCUMENT_TYPE_UPDATE);
    }

    @Test
    void aPublishedReferenceIsCheckedByTheClientAndByTheNetwork() {
        start(14, false);
        DataContract referring =
                DataContract.builder().documentSchema("note", schema("""
                "to":{"type":"identifier","position":0,"refersTo":{"type":"identity","mustExist":true}},
                "cc":{"type":"identifier","position":1,"refersTo":{"type":"identity","mustExist":false}}""")).build();
        DocumentType note = commit(client.prepareContractCreate(referring, author), 12_000_000_000L)
                .documentType("note");
        Identifier nobody = DataContract.deriveId(author.id(), 99);
        Document dangling = note.newDocument(author.id(), Map.of("to", nobody));

        assertThat(client.documentCreate(
                        note.newDocument(author.id(), Map.of("to", author.id(), "cc", nobody)), author))
                .isInstanceOf(Outcome.Committed.class);
        assertThatThrownBy(() -> client.prepareDocumentCreate(dangling, author))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        e -> assertThat(e.error().kind()).isEqualTo(ErrorKind.REFERENCED_ENTITY_NOT_FOUND));
        assertThat(client.documentCreate(
                                dangling, author, WriteOptions.defaults().withoutReferenceChecks())
                        .reportedError()
                        .map(ConsensusError::kind))
                .contains(ErrorKind.REFERENCED_ENTITY_NOT_FOUND);
    }
}
