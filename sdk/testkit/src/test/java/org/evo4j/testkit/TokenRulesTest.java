package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.evo4j.testkit.TokenWire.BY_OWNER;
import static org.evo4j.testkit.TokenWire.mint;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.TokenCost;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.DestroyFrozenFunds;
import org.evo4j.token.TokenAction.EncryptedNote;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenAction.Unfreeze;
import org.evo4j.token.TokenChange;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TokenPayment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TokenRulesTest {
    private static final long SUPPLY = 1_000_000_000_000L;
    private static final Identifier NOBODY = DataContract.UNASSIGNED;

    private final Wire wire = Wire.virtual(13, """
            {"documentSchemas": {"card": {"type": "object", "additionalProperties": false,
               "properties": {"n": {"type": "integer", "position": 0}},
               "tokenCost": {"create": {"tokenPosition": 0, "amount": 10, "effect": 1}}}},
             "tokens": {"0": {"baseSupply": 100, "conventions": {"decimals": 0}}}}""");
    private final TokenWire starter = new TokenWire(wire, wire.devnet.token());
    private final TestIdentity alice = wire.alice;
    private final TestIdentity bob = wire.bob;

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void aTransferMovesTokensAndLeavesItsHistory() {
        EncryptedNote shared = new EncryptedNote(3, 4, Bytes.fromHex("abcd"));
        TokenTransition write =
                starter.next(alice, new Transfer(bob.id(), 7, Optional.of(shared), Optional.empty()), "rent");

        assertThat(starter.run(alice, write)).isEqualTo("ok");

        assertThat(starter.balance(alice)).isEqualTo(SUPPLY - 7);
        assertThat(starter.balance(bob)).isEqualTo(7);
        assertThat(starter.supply()).isEqualTo(SUPPLY);
        assertThat(wire.chain.balance(alice.id())).isEqualTo(Devnet.STARTING_BALANCE - wire.lastFee());
        Document record =
                wire.chain.tokenHistory(starter.id(), TokenOperation.TRANSFER).get(0);
        assertThat(record.id()).isEqualTo(write.historyId());
        assertThat(record.timestamp(Timestamp.CREATED_AT_BLOCK_HEIGHT)).hasValue(wire.chain.height());
        assertThat(record.properties())
                .isEqualTo(Map.of(
                        "tokenId",
                        starter.id(),
                        "amount",
                        7L,
                        "toIdentityId",
                        bob.id(),
                        "publicNote",
                        "rent",
                        "encryptedSharedNote",
                        shared.bytes(),
                        "senderKeyIndex",
                        3L,
                        "recipientKeyIndex",
                        4L));
        assertThat(wire.devnet.toJson()).contains("\"tokenId\":\"" + starter.id() + "\"");
    }

    @Test
    void aTransferFailsInABlockInPlatformsOrderAndSpendsItsNonce() {
        TokenWire strict = TokenWire.publish(wire, "\"startAsPaused\": true, \"allowTransferToFrozenBalance\": false");
        wire.devnet.setTokenFrozen(alice.id(), strict.id(), true);
        wire.devnet.setTokenFrozen(bob.id(), strict.id(), true);

        assertThat(strict.run(alice, new Transfer(bob.id(), 101))).isEqualTo("paid 40700");
        assertThat(strict.run(alice, new Transfer(bob.id(), 100))).isEqualTo("paid 40702");
        assertThat(lastErrorFields()).containsEntry("identityId", alice.id());
        wire.devnet.setTokenFrozen(alice.id(), strict.id(), false);
        assertThat(strict.run(alice, new Transfer(bob.id(), 100))).isEqualTo("paid 40702");
        assertThat(lastErrorFields()).containsEntry("identityId", bob.id());
        assertThat(strict.run(alice, new Transfer(NOBODY, 100))).isEqualTo("paid 40711");
        wire.devnet.setTokenPaused(strict.id(), false);
        assertThat(strict.run(alice, new Transfer(NOBODY, 100))).isEqualTo("paid 40718");

        assertThat(strict.nonce(alice)).isEqualTo(5);
        assertThat(strict.balance(alice)).isEqualTo(100);
        assertThat(strict.history(TokenOperation.TRANSFER)).isEmpty();
    }

    @Test
    void aBroadcastRefusesWhatIsMalformed() {
        Identifier contract = starter.token().contract().id();
        Transfer one = new Transfer(bob.id(), 1);
        assertThat(starter.run(alice, new Transfer(bob.id(), 0))).isEqualTo("refused 10458");
        assertThat(starter.run(alice, new Burn(1L << 48))).isEqualTo("refused 10458");
        assertThat(starter.run(alice, mint(bob.id(), -1))).isEqualTo("refused 10458");
        assertThat(starter.run(alice, new Transfer(alice.id(), 1))).isEqualTo("refused 10456");
        assertThat(starter.run(alice, one, "é".repeat(1025))).isEqualTo("refused 10459");
        assertThat(starter.run(alice, new Mint(Optional.empty(), 1))).isEqualTo("refused 10454");
        assertThat(starter.run(alice, TokenTransition.of(alice.id(), contract, 1, 1, one, Optional.empty())))
                .isEqualTo("refused 10451");
        Identifier names = wire.devnet.nameContract().id();
        assertThat(starter.run(alice, TokenTransition.of(alice.id(), names, 0, 1, one, Optional.empty())))
                .isEqualTo("refused 10453");
        assertThat(starter.run(
                        alice,
                        new TokenTransition(
                                alice.id(), contract, 0, NOBODY, 1, Optional.empty(), one, Optional.empty(), 0)))
                .isEqualTo("refused 10450");
        assertThat(wire.chain.executed()).isEmpty();

        assertThat(starter.run(alice, one, "é".repeat(1024))).isEqualTo("ok");
    }

    @Test
    void onlyCriticalKeysSignAndATransferKeyOnlyTransfersOrClaims() {
        TestKey high = TestKey.of(7);
        wire.devnet.putKey(alice.id(), high.as(7, Purpose.AUTHENTICATION, SecurityLevel.HIGH));
        TokenTransition transfer = starter.next(alice, new Transfer(bob.id(), 1));

        assertThat(wire.run(TokenWire.sign(transfer, 7, high.signer()))).isEqualTo("refused 20004");
        assertThat(wire.run(TokenWire.sign(transfer, 0, alice.masterSigner()))).isEqualTo("refused 20004");
        assertThat(wire.run(TokenWire.sign(transfer, 1, bob.signer()))).isEqualTo("refused 20002");
        assertThat(wire.run(TokenWire.sign(starter.next(alice, new Burn(1)), 2, alice.transferSigner())))
                .isEqualTo("refused 20011");
        assertThat(wire.run(TokenWire.sign(transfer, 2, alice.transferSigner())))
                .isEqualTo("ok");
    }

    @Test
    void mintsAndBurnsNeedAuthorityAndMoveTheSupply() {
        TokenWire capped = TokenWire.publish(wire, "\"maxSupply\": 110, \"startAsPaused\": true");
        assertThat(capped.run(bob, mint(bob.id(), 11))).isEqualTo("paid 40701");
        assertThat(capped.run(alice, mint(NOBODY, 11))).isEqualTo("paid 40705");
        assertThat(capped.run(alice, mint(NOBODY, 10))).isEqualTo("paid 40216");
        assertThat(capped.run(alice, mint(bob.id(), 10))).isEqualTo("ok");
        assertThat(capped.run(bob, new Burn(1))).isEqualTo("paid 40701");
        assertThat(capped.run(alice, new Burn(101))).isEqualTo("paid 40700");
        assertThat(capped.run(alice, new Burn(30))).isEqualTo("ok");

        assertThat(capped.supply()).isEqualTo(80);
        assertThat(capped.history(TokenOperation.BURN))
                .containsExactly(Map.of("tokenId", capped.id(), "burnFromId", alice.id(), "amount", 30L));
    }

    @Test
    void aFixedDestinationGetsEveryMint() {
        TokenWire fixed = TokenWire.publish(wire, """
                "distributionRules": {"newTokensDestinationIdentity": "%s", "mintingAllowChoosingDestination": false}
                """.formatted(bob.id()));

        assertThat(fixed.run(alice, mint(bob.id(), 5))).isEqualTo("refused 10455");
        assertThat(fixed.run(alice, new Mint(Optional.empty(), 5))).isEqualTo("ok");

        assertThat(fixed.balance(bob)).isEqualTo(105);
        assertThat(fixed.history(TokenOperation.MINT).get(0)).containsEntry("recipientId", bob.id());
    }

    @Test
    void freezesPausesAndDestruction() {
        wire.devnet.setTokenBalance(bob.id(), starter.id(), 40);
        assertThat(starter.supply()).isEqualTo(SUPPLY + 40);
        assertThat(starter.run(bob, new DestroyFrozenFunds(bob.id()))).isEqualTo("paid 40703");
        assertThat(starter.run(bob, new Unfreeze(bob.id()))).isEqualTo("paid 40701");
        assertThat(starter.run(alice, new Unfreeze(bob.id()))).isEqualTo("paid 40703");
        assertThat(starter.run(alice, new Freeze(NOBODY))).isEqualTo("paid 40217");
        assertThat(starter.run(alice, new Freeze(bob.id()))).isEqualTo("ok");
        assertThat(starter.run(alice, new Freeze(bob.id()))).isEqualTo("paid 40712");
        assertThat(starter.run(alice, new Transfer(bob.id(), 2))).isEqualTo("ok");
        assertThat(starter.run(bob, new DestroyFrozenFunds(bob.id()))).isEqualTo("paid 40701");
        assertThat(starter.run(alice, new DestroyFrozenFunds(bob.id()))).isEqualTo("ok");
        assertThat(starter.history(TokenOperation.DESTROY_FROZEN_FUNDS).get(0)).containsEntry("destroyedAmount", 42L);
        assertThat(starter.supply()).isEqualTo(SUPPLY - 2);
        assertThat(starter.run(alice, new Unfreeze(bob.id()))).isEqualTo("ok");

        assertThat(starter.run(alice, new SetPaused(false))).isEqualTo("paid 40714");
        assertThat(starter.run(alice, new SetPaused(true))).isEqualTo("ok");
        assertThat(starter.run(alice, new SetPaused(true))).isEqualTo("paid 40713");
        assertThat(starter.run(alice, new Transfer(bob.id(), 2))).isEqualTo("paid 40711");
    }

    @Test
    void aPurchaseMintsAndPaysTheOwnerAtTheTierItReaches() {
        assertThat(starter.run(bob, new Purchase(20, 1_000))).isEqualTo("refused 40721");
        SetPrice offer = new SetPrice(Optional.of(TokenPrice.of(Map.of(10L, 9L, 20L, 7L))));
        assertThat(starter.run(bob, offer)).isEqualTo("paid 40701");
        assertThat(starter.run(alice, offer)).isEqualTo("ok");
        assertThat(starter.run(bob, new Purchase(9, 1_000))).isEqualTo("refused 40720");
        assertThat(starter.run(bob, new Purchase(19, 170))).isEqualTo("refused 40719");
        assertThat(starter.run(bob, new Purchase(TokenType.MAX_AMOUNT, -1))).isEqualTo("refused 40210");
        long seller = wire.chain.balance(alice.id());
        long buyer = wire.chain.balance(bob.id());

        assertThat(starter.run(bob, new Purchase(20, 1_000))).isEqualTo("ok");

        assertThat(wire.chain.balance(alice.id())).isEqualTo(seller + 140);
        assertThat(wire.chain.balance(bob.id())).isEqualTo(buyer - 140 - wire.lastFee());
        assertThat(starter.supply()).isEqualTo(SUPPLY + 20);
        assertThat(starter.history(TokenOperation.PURCHASE).get(0)).containsEntry("purchaseCost", 140L);
        assertThat(starter.run(alice, new SetPrice(Optional.empty()))).isEqualTo("ok");
        assertThat(starter.run(bob, new Purchase(20, 999))).isEqualTo("refused 40721");
    }

    @Test
    void aChangeOfSettingsMakesANewVersionOfTheContract() {
        assertThat(configure(bob, "maxSupply", SUPPLY)).isEqualTo("paid 40701");
        assertThat(configure(alice, "maxSupply", SUPPLY - 1)).isEqualTo("paid 40704");
        assertThat(configure(alice, "newTokensDestinationIdentity", NOBODY)).isEqualTo("paid 40706");
        assertThat(configure(alice, "freeze", Map.of("identity", NOBODY))).isEqualTo("paid 40707");
        assertThat(configure(alice, "freeze", Map.of("group", 0))).isEqualTo("paid 40708");
        assertThat(configure(alice, "freeze", "mainGroup")).isEqualTo("paid 40709");
        assertThat(configure(alice, "freezeAdminGroup", "contractOwner")).isEqualTo("paid 40701");
        assertThat(configure(alice, "perpetualDistribution", null)).isEqualTo("refused 10006");
        assertThat(configure(alice, "minimumPoolNotesForOutgoing", 1)).isEqualTo("refused 10002");
        assertThat(wire.devnet.token().contract().version()).isEqualTo(1);

        assertThat(configure(alice, "maxSupply", SUPPLY)).isEqualTo("ok");
        assertThat(starter.run(alice, mint(bob.id(), 1))).isEqualTo("paid 40705");
        assertThat(configure(alice, "maxSupply", null)).isEqualTo("ok");
        assertThat(configure(alice, "manualMinting", Map.of("identity", bob.id())))
                .isEqualTo("ok");
        assertThat(starter.run(alice, mint(bob.id(), 1))).isEqualTo("paid 40701");
        assertThat(starter.run(bob, mint(bob.id(), 1))).isEqualTo("ok");
        assertThat(configure(alice, "maxSupplyControlGroup", "noOne")).isEqualTo("ok");
        assertThat(configure(alice, "maxSupply", 2 * SUPPLY)).isEqualTo("paid 40701");
        assertThat(wire.devnet.token().contract().version()).isEqualTo(5);
        assertThat(starter.supply()).isEqualTo(SUPPLY + 1);
    }

    @Test
    void aRulePassesToNoOneOnlyIfItAllowsThat() {
        TokenWire token = TokenWire.publish(wire, """
                "freezeRules": {"adminActionTakers": "contractOwner", "selfChangingAdminActionTakersAllowed": true}""");
        ConfigUpdate toBob = new ConfigUpdate(TokenChange.of("freezeAdminGroup", Map.of("identity", bob.id())));

        assertThat(token.run(alice, new ConfigUpdate(TokenChange.of("freeze", "noOne"))))
                .isEqualTo("paid 40701");
        assertThat(token.run(alice, new ConfigUpdate(TokenChange.of("freezeAdminGroup", "noOne"))))
                .isEqualTo("paid 40701");
        assertThat(token.run(alice, toBob)).isEqualTo("ok");
        assertThat(token.run(alice, toBob)).isEqualTo("paid 40701");
    }

    @Test
    void aTokenWithoutHistoryRecordsOnlyWhatIsAlwaysRecorded() {
        TokenWire silent = TokenWire.publish(wire, "\"keepsHistory\": false, \"emergencyActionRules\": " + BY_OWNER);

        assertThat(silent.run(alice, new Transfer(bob.id(), 1))).isEqualTo("ok");
        assertThat(silent.run(alice, new SetPaused(true))).isEqualTo("ok");

        assertThat(silent.history(TokenOperation.TRANSFER)).isEmpty();
        assertThat(silent.history(TokenOperation.EMERGENCY_ACTION)).hasSize(1);
    }

    @Test
    void aTokenThatIsNotTransferableIsRefusedAtBroadcast() {
        wire.devnet.upgradeTo(14);
        assertThat(TokenWire.publish(wire, "\"transferable\": false").run(alice, new Transfer(bob.id(), 1)))
                .isEqualTo("refused 40726");
    }

    @Test
    void aMempoolHoldsOneTransitionPerNonceAndAByteMoreRunsUpToProtocol13() {
        SignedTransition first = TokenWire.sign(starter.next(alice, new Transfer(bob.id(), 1)), 1, alice.signer());
        SignedTransition rival = TokenWire.sign(starter.next(alice, new Transfer(bob.id(), 2)), 1, alice.signer());
        assertThat(wire.objection(0, Arrays.copyOf(first.toBytes(), first.size() + 1)))
                .isNull();
        assertThat(wire.send(0, rival)).isEqualTo("OK");
        wire.devnet.produceBlock();
        assertThat(wire.chain.executed()).singleElement().satisfies(ran -> {
            assertThat(ran.transition()).isEqualTo(first);
            assertThat(ran.hash()).isNotEqualTo(first.hash());
        });

        wire.devnet.upgradeTo(14);
        SignedTransition next = TokenWire.sign(starter.next(alice, new Burn(1)), 1, alice.signer());
        assertThat(Wire.describe(wire.objection(0, Arrays.copyOf(next.toBytes(), next.size() + 1))))
                .isEqualTo("10002");
        assertThat(starter.history(TokenOperation.TRANSFER)).hasSize(1);
    }

    @Test
    void aDocumentsCostIsStoppedByAFreezeAndFromProtocol14ByAPause() {
        Identifier token = TokenType.deriveId(wire.devnet.contract().id(), 0);
        wire.devnet.setTokenPaused(token, true);
        assertThat(card()).isEqualTo("ok");
        assertThat(wire.chain.tokenSupply(token)).isEqualTo(90);
        wire.devnet.upgradeTo(14);
        assertThat(card()).isEqualTo("paid 40711");
        wire.devnet.setTokenFrozen(alice.id(), token, true);
        assertThat(card()).isEqualTo("paid 40702");
    }

    @Test
    void settingUpRefusesAnUnknownTokenAndASupplyBeyondALong() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> wire.devnet.setTokenPaused(NOBODY, true))
                .withMessageContaining("not on this devnet");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> wire.devnet.setTokenBalance(bob.id(), starter.id(), Long.MAX_VALUE))
                .withMessageContaining("supply");
    }

    private String card() {
        TokenPayment payment = new TokenPayment(
                Optional.empty(), 0, OptionalLong.empty(), OptionalLong.of(10), TokenCost.GasPayer.DOCUMENT_OWNER);
        return wire.run(
                alice.sign(Wire.with(wire.create(alice, "card", wire.nextNonce(alice), Map.of()), payment, null, 0)));
    }

    private String configure(TestIdentity author, String setting, Object value) {
        return starter.run(author, new ConfigUpdate(TokenChange.of(setting, value)));
    }

    private Map<String, Object> lastErrorFields() {
        return wire.chain
                .executed()
                .get(wire.chain.executed().size() - 1)
                .error()
                .orElseThrow()
                .fields();
    }
}
