package org.evo4j.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.read.NameReads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.name.Availability;
import org.evo4j.name.Contest;
import org.evo4j.name.Domain;
import org.evo4j.name.Name;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameReadTest extends Scene {
    private static final Name ALICE = Name.parse("Alice");
    private static final Name SHOP = Name.parse("shop-24");

    private Identifier id(int number) {
        return devnet.identity(number).id();
    }

    private DocumentType domains() {
        return devnet.nameContract().documentType("domain");
    }

    private Names names(boolean proofs) {
        return (proofs ? client : connect(ClientBuilder::trustNodesWithoutProofs)).names();
    }

    @ParameterizedTest
    @CsvSource({"11, true", "15, true", "15, false"})
    void resolvesAndSearches(int protocol, boolean proofs) {
        start(network().protocol(protocol));
        devnet.giveName(id(1), "Alice");
        devnet.giveName(id(1), "alina-2");
        devnet.giveName(id(0), "bob");
        Names names = names(proofs);

        assertThat(names.resolve(Name.parse("a11ce.dash"))).contains(id(1));
        assertThat(names.resolve(SHOP)).isEmpty();
        assertThat(labels(names.search("ALI"))).containsExactly("Alice", "alina-2");
        assertThat(labels(names.search(""))).containsExactly("Alice", "alina-2", "bob");
        assertThat(labels(names.ownedBy(id(1)).stream())).containsExactlyInAnyOrder("Alice", "alina-2");
        assertThat(names.availability(ALICE)).isEqualTo(Availability.TAKEN);
        assertThat(names.availability(SHOP)).isEqualTo(Availability.AVAILABLE);
        assertThatThrownBy(() -> names.search("a b")).hasMessageContaining("character 2");
    }

    @Test
    void aNameThatAStrangerPointsToAnIdentityIsNotItsName() {
        start(network().protocol(13));
        client.broadcastAndWait(prepareDomain(SHOP, id(1))).orElseThrow();

        assertThat(client.names().resolve(SHOP)).contains(id(1));
        assertThat(client.names().ownedBy(id(1))).isEmpty();
        assertThat(client.names().ownedBy(author.id())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"11, true", "15, true", "15, false"})
    void followsAContestToItsEnd(int protocol, boolean proofs) {
        start(network().protocol(protocol));
        Names names = names(proofs);
        assertThat(names.contest(ALICE).status()).isEqualTo(Contest.Status.NONE);

        Document first = devnet.contendForName(id(1), "alice");
        Document second = devnet.contendForName(id(0), "ALICE");
        Contest open = names.contest(ALICE);
        assertThat(open.status()).isEqualTo(Contest.Status.OPEN);
        assertThat(open.startedAt()).map(Instant::toEpochMilli).contains(createdAt(first));
        assertThat(open.contenders())
                .extracting(each -> each.document().orElseThrow().id())
                .containsExactlyInAnyOrder(first.id(), second.id());
        assertThat(names.resolve(ALICE)).isEmpty();
        assertThat(names.availability(ALICE)).isEqualTo(Availability.JOINABLE);

        devnet.awardContest(domains(), second.id());
        Contest ended = names.contest(ALICE);
        assertThat(ended.winner()).contains(id(0));
        assertThat(ended.formerContenders()).containsExactlyInAnyOrder(id(1), id(0));
        assertThat(names.availability(ALICE)).isEqualTo(Availability.TAKEN);
    }

    @Test
    void aVoteClosesToNewcomersAndMayLockTheName() {
        Document contender = devnet.contendForName(id(1), "alice");
        devnet.closeContestToNewcomers(domains(), contender.id());
        assertThat(client.names().availability(ALICE)).isEqualTo(Availability.TOO_LATE);

        devnet.lockContest(domains(), contender.id());
        assertThat(client.names().availability(ALICE)).isEqualTo(Availability.LOCKED);
        assertThat(names(false).availability(ALICE)).isEqualTo(Availability.LOCKED);
    }

    @Test
    void aCrowdedContestIsReadInPagesOrForOneContender() {
        List<Identifier> rivals = Stream.generate(() -> devnet.addIdentity(0, List.of()))
                .limit(102)
                .sorted()
                .toList();
        rivals.forEach(rival -> devnet.contendForName(rival, "alice"));

        for (boolean proofs : List.of(true, false)) {
            assertThat(names(proofs).contest(ALICE).contenders())
                    .extracting(Contest.Contender::identityId)
                    .isEqualTo(rivals);
        }
        assertThat(client.read(NameReads.contender(devnet.nameContract(), ALICE, rivals.get(101))))
                .map(Document::ownerId)
                .contains(rivals.get(101));
        assertThat(client.read(NameReads.contender(devnet.nameContract(), ALICE, id(0))))
                .isEmpty();
    }

    @Test
    void aNameRetiredAfterAnUpgradeIsSeenByAClientFromBeforeIt() {
        start(network().protocol(14));
        devnet.giveName(author.id(), "shop-24");
        assertThat(client.names().availability(SHOP)).isEqualTo(Availability.TAKEN);

        devnet.upgradeTo(15);
        stranger()
                .documentCreate(
                        devnet.nameContract()
                                .documentType("tombstone")
                                .newDocument(
                                        author.id(),
                                        Map.of("normalizedLabel", "sh0p-24", "normalizedParentDomainName", "dash")),
                        author)
                .orElseThrow();

        assertThat(client.names().availability(SHOP)).isEqualTo(Availability.RETIRED);
        assertThat(client.names().resolve(SHOP)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"true, COMPLETE", "false, VOTE_LOST"})
    void aVotesStateIsAReceiptForAContender(boolean wins, Stage end) {
        start(network().protocol(13));
        Document rival = devnet.contendForName(id(1), "alice");
        SignedTransition signed = prepareDomain(ALICE, author.id());
        assertThat(receipt(ALICE, signed).verify().toString()).contains("is not what");

        Outcome.Committed committed = client.broadcastAndWait(signed).orElseThrow();
        assertThat(committed.receipt()).map(Receipt::stage).contains(Stage.VOTE_OPEN);
        Receipt open = receipt(ALICE, signed);
        assertThat(open.verify().verified()).isTrue();
        assertThat(open.stage()).isEqualTo(Stage.VOTE_OPEN);
        assertThat(open.withTransition(null).stage()).isEqualTo(Stage.UNKNOWN);
        assertThat(receipt(Name.parse("bob"), signed).verify().toString()).contains("does not ask about");

        devnet.awardContest(domains(), wins ? signed.documentId() : rival.id());
        Receipt ended = Receipt.fromJson(receipt(ALICE, signed).toJson());
        assertThat(ended.verify().verified()).isTrue();
        assertThat(ended.stage()).isEqualTo(end);
        assertThat(ended.proves()).isEqualTo(Receipt.Proves.STATE);
    }

    private Receipt receipt(Name name, SignedTransition signed) {
        return receipt(NameReads.contest(devnet.nameContract(), name), signed);
    }

    /** Makes the preorder of protocols up to 14, and signs the domain. */
    private SignedTransition prepareDomain(Name name, Identifier pointsTo) {
        byte[] salt = new byte[32];
        byte[] hash = Hashes.doubleSha256(new ByteWriter()
                .raw(salt)
                .raw((name.normalizedLabel() + ".dash").getBytes(UTF_8))
                .toArray());
        DocumentType preorders = devnet.nameContract().documentType("preorder");
        client.documentCreate(preorders.newDocument(author.id(), Map.of("saltedDomainHash", hash)), author)
                .orElseThrow();
        Map<String, Object> properties = Map.of(
                "label", name.label(),
                "normalizedLabel", name.normalizedLabel(),
                "parentDomainName", "dash",
                "normalizedParentDomainName", "dash",
                "preorderSalt", salt,
                "records", Map.of("identity", pointsTo),
                "subdomainRules", Map.of("allowSubdomains", false));
        return client.prepareDocumentCreate(
                domains().newDocument(author.id(), properties),
                author,
                WriteOptions.defaults().withMaxContestFund(20_000_000_000L));
    }

    private static long createdAt(Document document) {
        return document.timestamp(Timestamp.CREATED_AT).orElseThrow();
    }

    private static List<String> labels(Stream<Domain> domains) {
        return domains.map(domain -> domain.name().label()).toList();
    }
}
