package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.name.Name;
import org.evo4j.proto.VoteState;
import org.evo4j.proto.VoteStateRequest;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NameRulesTest {
    private static final Bytes SALT = Bytes.of(new byte[32]);

    private final Wire wire =
            new Wire(Devnet.builder().protocol(12).identities(3).virtualTime());
    private final Devnet devnet = wire.devnet;
    private final TestIdentity alice = wire.alice;
    private final TestIdentity bob = wire.bob;
    private final TestIdentity carol = devnet.identity(2);

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void upToProtocol14AnyonesPreorderServesAndTheRecordMayBeAStrangers() {
        assertThat(wire.run(domain(alice, "Shop-22", Map.of()))).isEqualTo("paid 40500");
        wire.commit(preorder(bob, "Shop-22"));
        assertThat(wire.run(domain(alice, "Shop-22", Map.of("label", "Shop-23"))))
                .isEqualTo("paid 40500");
        assertThat(wire.run(domain(alice, "Shop-22", Map.of("subdomainRules", Map.of("allowSubdomains", true)))))
                .isEqualTo("paid 40500");

        wire.commit(domain(alice, "Shop-22", Map.of("records", Map.of("identity", carol.id()))));

        assertThat(wire.run(domain(bob, "sh0p-22", Map.of()))).isEqualTo("paid 40105");
        assertThat(documents("preorder")).hasSize(1);
        assertThat(documents("domain").get(0).get("records.identity")).hasValue(carol.id());
    }

    @Test
    void fromProtocol13ANameIsSoldOrTransferredWithItsRecord() {
        Identifier id = devnet.giveName(alice.id(), "shop-22.dash").id();
        assertThat(act(alice, id, new DocumentAction.Transfer(2, bob.id()))).isEqualTo("paid 40500");
        devnet.upgradeTo(13);

        assertThat(act(alice, id, new DocumentAction.Transfer(2, bob.id()))).isEqualTo("ok");
        assertThat(documents("domain").get(0).get("records.identity")).hasValue(bob.id());
        assertThat(act(bob, id, new DocumentAction.SetPrice(3, 500))).isEqualTo("ok");
        assertThat(act(carol, id, new DocumentAction.Purchase(4, 500))).isEqualTo("ok");
        assertThat(documents("domain").get(0).get("records.identity")).hasValue(carol.id());
        assertThat(act(carol, id, new DocumentAction.Delete())).isEqualTo("paid 40500");
    }

    @Test
    void activatingProtocol15DeletesPreordersAndKeepsDomains() {
        Document held = devnet.giveName(alice.id(), "alice");
        wire.commit(preorder(bob, "shop-22"));
        SignedTransition salted = domain(bob, "shop-22", Map.of());
        devnet.upgradeTo(14);
        assertThat(devnet.nameContract().version()).isEqualTo(2);
        assertThat(documents("preorder")).hasSize(1);

        devnet.upgradeTo(15);

        assertThat(devnet.nameContract().version()).isEqualTo(3);
        assertThat(documents("preorder")).isEmpty();
        assertThat(documents("domain")).singleElement().returns(held.properties(), Document::properties);
        assertThat(wire.run(salted)).isEqualTo("refused 10405");
        assertThat(wire.run(domain(bob, "shop-22", Map.of()))).isEqualTo("paid 40120");
        assertThatIllegalArgumentException().isThrownBy(() -> devnet.giveName(bob.id(), "A1ice"));
    }

    @Test
    void fromProtocol15TheFirstPreorderWinsAndIsUsedUp() {
        devnet.upgradeTo(15);
        wire.commit(preorder(alice, "shop-22"));
        wire.commit(preorder(bob, "shop-22"));
        assertThat(wire.run(preorder(bob, "shop-22"))).isEqualTo("paid 40105");
        assertThat(wire.run(domain(carol, "shop-22", Map.of()))).isEqualTo("paid 40120");
        assertThat(wire.run(domain(bob, "shop-22", Map.of()))).isEqualTo("paid 40149");
        assertThat(wire.run(domain(alice, "shop-22", Map.of("records", Map.of("identity", bob.id())))))
                .isEqualTo("refused 10422");

        wire.commit(domain(alice, "shop-22", Map.of()));

        assertThat(documents("preorder")).extracting(Document::ownerId).containsExactly(bob.id());
    }

    @Test
    void fromProtocol15APreorderCountsFromTheNextBlockAndForAnHour() throws InterruptedException {
        devnet.upgradeTo(15);
        SignedTransition preorder = preorder(alice, "shop-22");
        SignedTransition domain = create(alice, "domain", 2, domainData(alice, "shop-22"));
        wire.send(0, preorder);
        assertThat(wire.run(domain)).isEqualTo("paid 40142");

        devnet.time().sleep(Duration.ofMinutes(59));
        assertThat(documents("preorder")).hasSize(1);
        devnet.time().sleep(Duration.ofMinutes(1));
        assertThat(wire.run(domain(alice, "shop-22", Map.of()))).isEqualTo("paid 40120");
        assertThat(documents("preorder")).isEmpty();
    }

    @Test
    void fromProtocol15AHolderFreesAnUncontestedNameOrRetiresAny() {
        devnet.upgradeTo(15);
        Identifier plain = devnet.giveName(alice.id(), "shop-22").id();
        Identifier contested = devnet.giveName(alice.id(), "dash").id();
        Map<String, ?> tombstone = Map.of("normalizedLabel", "dash", "normalizedParentDomainName", "dash");

        assertThat(act(alice, plain, new DocumentAction.Delete())).isEqualTo("ok");
        assertThat(act(alice, contested, new DocumentAction.Delete())).isEqualTo("paid 40500");
        assertThat(wire.run(create(bob, "tombstone", next(bob), tombstone))).isEqualTo("paid 40120");
        wire.commit(create(alice, "tombstone", next(alice), tombstone));

        assertThat(documents("domain")).isEmpty();
        assertThat(register(bob, "shop-22")).isEqualTo("ok");
        assertThat(register(bob, "dash")).isEqualTo("paid 40105");
    }

    @Test
    void aContestTakesEachRivalOnceAndForALimitedTime() throws Exception {
        devnet.upgradeTo(15);
        assertThat(register(alice, "dash")).isEqualTo("ok");
        assertThat(register(alice, "dash")).isEqualTo("paid 40112");
        devnet.time().sleep(Duration.ofMinutes(44));
        assertThat(register(bob, "dash")).isEqualTo("ok");
        devnet.time().sleep(Duration.ofMinutes(1));
        assertThat(register(carol, "dash")).isEqualTo("paid 40111");
        List<Document> contenders = wire.chain.contenders(type("domain"));
        assertThat(voteState("dash").getContendersList())
                .extracting(each ->
                        Document.fromBytes(type("domain"), each.getDocument().toByteArray()))
                .containsExactlyInAnyOrderElementsOf(contenders);

        devnet.awardContest(type("domain"), contenders.get(1).id());

        assertThat(documents("domain")).containsExactly(contenders.get(1));
        assertThat(voteState("dash").getEnd().getWinnerId())
                .isEqualTo(Wire.wire(contenders.get(1).ownerId().bytes()));
        assertThat(voteState("dash").getContendersCount()).isEqualTo(2);
    }

    @Test
    void aTestClosesAContestToNewcomersOrLocksIt() throws InvalidProtocolBufferException {
        Document first = devnet.contendForName(alice.id(), "dash");
        devnet.closeContestToNewcomers(first.type(), first.id());
        assertThat(register(bob, "dash")).isEqualTo("paid 40111");
        assertThatIllegalArgumentException().isThrownBy(() -> devnet.contendForName(carol.id(), "dash"));
        assertThatIllegalArgumentException().isThrownBy(() -> devnet.giveName(carol.id(), "dash"));
        assertThatIllegalArgumentException().isThrownBy(() -> devnet.contendForName(carol.id(), "shop-22"));

        devnet.lockContest(first.type(), first.id());

        assertThat(wire.run(domain(bob, "dash", Map.of()))).isEqualTo("paid 40110");
        assertThat(wire.chain.contenders(first.type())).isEmpty();
        assertThat(voteState("dash").getEnd().getResult()).isEqualTo(VoteState.Result.LOCKED);
        assertThat(voteState("never")).isEqualTo(VoteState.getDefaultInstance());
    }

    private VoteState voteState(String label) throws InvalidProtocolBufferException {
        VoteStateRequest.Builder request = VoteStateRequest.newBuilder();
        request.getV0Builder()
                .setContractId(Wire.wire(devnet.nameContract().id().bytes()))
                .setDocumentType("domain")
                .setIndexName("parentNameAndLabel")
                .setContent(VoteStateRequest.Content.DOCUMENTS_AND_TALLIES);
        for (String text : List.of("dash", label)) {
            request.getV0Builder()
                    .addIndexValues(ByteString.copyFrom(
                            new ByteWriter().u8(0x12).string(text).toArray()));
        }
        return VoteState.parseFrom(wire.node(0)
                .getContestedResourceVoteState(request.build())
                .getV0()
                .getPlain());
    }

    private String register(TestIdentity author, String label) {
        wire.commit(preorder(author, label));
        return wire.run(domain(author, label, Map.of()));
    }

    private SignedTransition preorder(TestIdentity author, String label) {
        Map<String, ?> hashes = isSalted()
                ? Map.of("saltedDomainHash", hash(SALT, label))
                : Map.of(
                        "nameHash",
                        hash(Bytes.EMPTY, label),
                        "ownerNameHash",
                        hash(author.id().bytes(), label));
        return create(author, "preorder", next(author), hashes);
    }

    private SignedTransition domain(TestIdentity author, String label, Map<String, ?> changes) {
        Map<String, Object> data = domainData(author, label);
        data.putAll(changes);
        return create(author, "domain", next(author), data);
    }

    private Map<String, Object> domainData(TestIdentity author, String label) {
        Map<String, Object> data = new HashMap<>(Map.of(
                "label",
                label,
                "normalizedLabel",
                Name.ofLabel(label).normalizedLabel(),
                "parentDomainName",
                "dash",
                "normalizedParentDomainName",
                "dash",
                "records",
                Map.of("identity", author.id()),
                "subdomainRules",
                Map.of("allowSubdomains", false)));
        if (isSalted()) {
            data.put("preorderSalt", SALT);
        }
        return data;
    }

    private SignedTransition create(TestIdentity author, String type, long nonce, Map<String, ?> data) {
        Optional<DocumentAction.ContestFund> fund = Optional.ofNullable(data.get("label"))
                .filter(label -> Name.ofLabel(label.toString()).isContested())
                .map(label -> new DocumentAction.ContestFund("parentNameAndLabel", 20_000_000_000L));
        return author.sign(wire.create(author.id(), type(type), nonce, data, fund));
    }

    private String act(TestIdentity author, Identifier id, DocumentAction action) {
        return wire.run(author.sign(DocumentTransition.of(author.id(), type("domain"), id, next(author), action)));
    }

    private static Bytes hash(Bytes prefix, String label) {
        byte[] name = (Name.ofLabel(label).normalizedLabel() + ".dash").getBytes(UTF_8);
        return Bytes.of(
                Hashes.doubleSha256(new ByteWriter().raw(prefix).raw(name).toArray()));
    }

    private boolean isSalted() {
        return wire.chain.block().protocol().number() < 15;
    }

    private long next(TestIdentity author) {
        return wire.chain.nonce(author.id(), devnet.nameContract().id()).tip() + 1;
    }

    private DocumentType type(String name) {
        return devnet.nameContract().documentType(name);
    }

    private List<Document> documents(String type) {
        return wire.chain.documents(type(type));
    }
}
