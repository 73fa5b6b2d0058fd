package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.read.TokenReads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.SignersQuery;
import org.evo4j.write.TokenRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TokenReadTest extends Scene {
    private static final long SUPPLY = 1_000_000_000_000L;

    private Identifier other() {
        return devnet.identity(1).id();
    }

    private Outcome.Committed run(TokenRequest request, Author by) {
        return client.broadcastAndWait(client.prepare(request, by)).orElseThrow();
    }

    private Outcome.Committed run(TokenAction action) {
        return run(TokenRequest.of(devnet.token(), action), author);
    }

    @ParameterizedTest
    @CsvSource({"11, true", "15, true", "15, false"})
    void readsTheStateOfAToken(int protocol, boolean proofs) {
        start(network().protocol(protocol));
        Tokens tokens = (proofs ? client : connect(ClientBuilder::trustNodesWithoutProofs)).tokens();
        TokenType token = tokens.type(devnet.token().id());
        assertThat(token).isEqualTo(devnet.token());
        assertThat(tokens.balance(token, other())).isZero();
        assertThat(tokens.isFrozen(token, other())).isFalse();
        assertThat(tokens.isPaused(token)).isFalse();
        assertThat(tokens.price(token)).isEmpty();

        TokenPrice price = TokenPrice.of(Map.of(1L, 30L, 100L, 25L));
        run(new TokenAction.SetPrice(Optional.of(price)));
        devnet.setTokenBalance(other(), token.id(), 7);
        devnet.setTokenFrozen(other(), token.id(), true);
        devnet.setTokenPaused(token.id(), true);
        assertThat(tokens.supply(token)).isEqualTo(SUPPLY + 7);
        assertThat(tokens.isFrozen(token, other())).isTrue();
        assertThat(tokens.isFrozen(token, author.id())).isFalse();
        assertThat(tokens.isPaused(token)).isTrue();
        assertThat(tokens.price(token)).contains(price);

        List<Identifier> many = Stream.concat(IntStream.range(0, 120).mapToObj(TokenReadTest::id), Stream.of(other()))
                .toList();
        Map<Identifier, Long> balances = tokens.balances(token, many);
        assertThat(balances.keySet()).containsExactlyElementsOf(many);
        assertThat(balances).containsEntry(id(0), 0L).containsEntry(other(), 7L);
        assertThat(tokens.balancesOf(other(), List.of(id(1), token.id())))
                .containsExactly(entry(id(1), 0L), entry(token.id(), 7L));
        assertThatThrownBy(() -> tokens.type(token.contract().id())).hasMessageContaining("there is no token");
    }

    @Test
    void aHistoryAddsUpToTheBalance() {
        TokenType token = devnet.token();
        run(TokenRequest.transfer(token, other(), 50).withNote("wages"), author);
        run(new TokenAction.Mint(Optional.of(author.id()), 9));
        run(TokenRequest.transfer(token, author.id(), 8), author(1));
        run(new TokenAction.Burn(3));
        run(new TokenAction.Freeze(other()));
        run(new TokenAction.DestroyFrozenFunds(other()));

        List<TokenEvent> own = client.tokens().history(token, author.id()).toList();
        assertThat(own).extracting(event -> event.changeFor(author.id())).containsExactly(-50L, 9L, 8L, -3L, 0L, 0L);
        assertThat(own.get(0).note()).contains("wages");
        assertThat(client.tokens().history(token, other()))
                .extracting(TokenEvent::operation, event -> event.changeFor(other()))
                .containsExactly(
                        tuple(TokenOperation.TRANSFER, 50L),
                        tuple(TokenOperation.TRANSFER, -8L),
                        tuple(TokenOperation.FREEZE, 0L),
                        tuple(TokenOperation.DESTROY_FROZEN_FUNDS, -42L));
        assertThat(client.tokens().history(token, author.id(), own.get(2).time()))
                .isEqualTo(own.subList(2, 6));
        assertThat(client.tokens().history(token, author.id(), Instant.MAX)).isEmpty();
        assertThat(client.tokens().history(token, other(), Instant.MIN)).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 15})
    void aHistoryLosesAndRepeatsNothingAmongEqualTimes(int protocol) {
        start(network().protocol(protocol));
        TokenType token = devnet.token();
        DocumentType transfers = client.documentType(TokenHistory.CONTRACT, "transfer");
        List<Document> stored = new ArrayList<>();
        for (int inBlock : List.of(30, 230, 40)) {
            stored.addAll(devnet.insert(IntStream.range(0, inBlock)
                    .mapToObj(i -> transfers.newDocument(
                            i % 10 == 0 ? author.id() : other(),
                            Map.of(
                                    "tokenId",
                                    token.id(),
                                    "amount",
                                    1,
                                    "toIdentityId",
                                    i % 10 == 0 ? other() : author.id())))
                    .toList()));
        }

        Iterator<TokenEvent> lazy = client.tokens().history(token, author.id()).iterator();
        List<TokenEvent> events = new ArrayList<>(List.of(lazy.next()));
        run(new TokenAction.Transfer(other(), 1));
        lazy.forEachRemaining(events::add);

        assertThat(events).isSortedAccordingTo(Comparator.comparing(TokenEvent::time));
        assertThat(events)
                .extracting(event -> event.document().id())
                .containsExactlyInAnyOrderElementsOf(
                        stored.stream().map(Document::id).toList());
        assertThat(client.tokens()
                        .history(token, author.id(), events.get(30).time())
                        .limit(270))
                .isEqualTo(events.subList(30, 300));
    }

    @Test
    void aHistoryDocumentIsAReceiptForItsOwnTransferAlone() {
        start(network().protocol(14));
        SignedTransition rival = stranger().prepare(TokenRequest.transfer(devnet.token(), other(), 6), author);
        Receipt receipt = run(new TokenAction.Transfer(other(), 5)).receipt().orElseThrow();

        assertThat(Receipt.fromJson(receipt.toJson()).verify().verified()).isTrue();
        assertThat(receipt.stage()).isEqualTo(Stage.COMPLETE);
        assertThat(receipt.proves()).isEqualTo(Receipt.Proves.WRITE_RAN);
        assertThat(receipt.withTransition(rival).verify().toString()).contains("is not what");
    }

    @Test
    void theSignersOfAGroupsActionAreAReceiptForEachOfThem() {
        DataContract contract = devnet.publish(DataContract.fromJson("""
                {"ownerId": "%1$s", "documentSchemas": {},
                 "groups": {"0": {"members": {"%1$s": 1, "%2$s": 2}, "requiredPower": 3}},
                 "tokens": {"0": {"baseSupply": 10, "conventions": {"decimals": 0, "localizations": {
                     "en": {"shouldCapitalize": false, "singularForm": "share", "pluralForm": "shares"}}},
                   "emergencyActionRules": {"authorizedToMakeChange": {"group": 0}}}}}""".formatted(author.id(), other())));
        TokenType token = client.tokens().type(contract.id(), 0);
        TokenRequest pause = TokenRequest.of(token, new TokenAction.SetPaused(true));
        SignedTransition proposal = run(pause.proposedTo(0), author).transition();
        Identifier action = proposal.groupActionId().orElseThrow();
        SignedTransition approval = client.prepare(pause.approving(0, action), author(1));

        Receipt open = receipt(TokenReads.signers(new SignersQuery(contract.id(), 0, false, action)), proposal);
        assertThat(open.verify().verified()).isTrue();
        assertThat(open.stage()).isEqualTo(Stage.GROUP_OPEN);
        assertThat(open.withTransition(approval).verify().toString()).contains("is not what");
        assertThat(client.tokens().groupAction(token, 0, action))
                .contains(new GroupAction(Map.of(author.id(), 1L), false));

        client.broadcastAndWait(approval).orElseThrow();
        Receipt closed = receipt(TokenReads.signers(new SignersQuery(contract.id(), 0, true, action)), proposal);
        assertThat(closed.verify().verified()).isTrue();
        assertThat(closed.stage()).isEqualTo(Stage.COMPLETE);
        assertThat(receipt(TokenReads.signers(new SignersQuery(contract.id(), 0, true, id(1))), proposal)
                        .verify()
                        .toString())
                .contains("does not ask about");
        assertThat(connect(ClientBuilder::trustNodesWithoutProofs).tokens().groupAction(token, 0, action))
                .contains(new GroupAction(Map.of(author.id(), 1L, other(), 2L), true));
        assertThat(client.tokens().groupAction(token, 0, id(1))).isEmpty();
    }

    private static Identifier id(int number) {
        return Identifier.of(Hashes.sha256(new byte[] {(byte) number}));
    }
}
