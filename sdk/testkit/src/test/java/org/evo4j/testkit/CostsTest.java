package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Identifier;
import org.evo4j.contract.TokenCost;
import org.evo4j.document.Document;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TokenPayment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CostsTest {
    private static final String CONTRACT = """
            {"documentSchemas": {
               "card": {"type": "object", "properties": {"n": {"type": "integer", "position": 0}}, "additionalProperties": false,
                 "tokenCost": {"create": {"tokenPosition": 0, "amount": 10, "gasFeesPaidBy": 2}}},
               "post": {"type": "object", "properties": {"n": {"type": "integer", "position": 0}}, "additionalProperties": false,
                 "actionFees": {"create": {"owner": 4000}}},
               "link": {"type": "object", "additionalProperties": false, "properties": {"to": {
                 "type": "array", "byteArray": true, "minItems": 32, "maxItems": 32, "position": 0,
                 "contentMediaType": "application/x.dash.dpp.identifier", "refersTo": {"type": "identity"}}}},
               "name": {"type": "object", "documentsMutable": false, "additionalProperties": false, "required": ["label"],
                 "properties": {"label": {"type": "string", "maxLength": 63, "position": 0}},
                 "indices": [{"name": "label", "properties": [{"label": "asc"}], "unique": true, "contested": {
                   "fieldMatches": [{"field": "label", "regexPattern": "^[a-z]{3,5}$"}], "resolution": 0}}]}},
             "tokens": {"0": {"baseSupply": 100, "conventions": {"localizations": {}, "decimals": 0}}}}""";

    private final Wire wire = Wire.virtual(14, CONTRACT);
    private final Identifier contractId = wire.devnet.contract().id();

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void aTokenCostNeedsConsentAndTokens() {
        assertThat(card(null)).isEqualTo("refused 40115");
        assertThat(card(payment(0, 9, TokenCost.GasPayer.DOCUMENT_OWNER))).isEqualTo("refused 40116");
        assertThat(card(payment(1, 10, TokenCost.GasPayer.DOCUMENT_OWNER))).isEqualTo("refused 40117");
        assertThat(card(payment(0, 10, TokenCost.GasPayer.CONTRACT_OWNER))).isEqualTo("refused 40129");
        assertThat(card(payment(0, 10, TokenCost.GasPayer.DOCUMENT_OWNER))).isEqualTo("paid 40700");

        wire.devnet.setTokenBalance(wire.bob.id(), contractId, 0, 25);
        long credits = wire.chain.balance(wire.bob.id());
        assertThat(card(payment(0, 10, TokenCost.GasPayer.PREFER_CONTRACT_OWNER)))
                .isEqualTo("ok");
        assertThat(wire.chain.tokenBalance(wire.bob.id(), contractId, 0)).isEqualTo(15);
        assertThat(wire.chain.tokenBalance(wire.alice.id(), contractId, 0)).isEqualTo(110);
        assertThat(wire.chain.balance(wire.bob.id())).isEqualTo(credits);
        assertThat(wire.chain.balance(wire.alice.id())).isLessThan(Devnet.STARTING_BALANCE);
    }

    @Test
    void anActionFeeNeedsAMatchingAgreement() {
        Optional<FeeAgreement.Tolerance> fifth = Optional.of(new FeeAgreement.Tolerance(1000, 20));
        assertThat(post(null)).isEqualTo("refused 40132");
        assertThat(post(new FeeAgreement(3999, 0, fifth))).isEqualTo("refused 40133");
        assertThat(post(new FeeAgreement(4000, 0, Optional.empty()))).isEqualTo("refused 40133");
        wire.devnet.setFeeMultiplier(1201);
        assertThat(post(new FeeAgreement(4000, 0, fifth))).isEqualTo("refused 40134");

        wire.devnet.setFeeMultiplier(1200);
        assertThat(post(new FeeAgreement(4000, 0, fifth))).isEqualTo("ok");
        assertThat(wire.chain.balance(wire.bob.id()))
                .isEqualTo(Devnet.STARTING_BALANCE
                        - 4800
                        - wire.chain.executed().get(0).fee());
    }

    @Test
    void aDanglingReferenceIsAPaidFailure() {
        wire.commit(wire.create(wire.bob, "link", Map.of("to", wire.alice.id())));

        assertThat(wire.run(wire.create(wire.bob, "link", Map.of("to", contractId))))
                .isEqualTo("paid 40120");
        assertThat(wire.chain.executed().get(1).error().orElseThrow().fields())
                .containsEntry("path", "to")
                .containsEntry("entityId", contractId);
    }

    @Test
    void aContestedCreateWaitsInItsContestUntilOneIsAwarded() {
        long price = 10_000_000_000L;
        assertThat(wire.run(wire.create(wire.bob, "name", Map.of("label", "dash"))))
                .isEqualTo("refused 40114");
        assertThat(wire.run(name(wire.bob, "dash", "label", price - 1))).isEqualTo("refused 40114");
        assertThat(wire.run(name(wire.bob, "dash", "other", price))).isEqualTo("refused 40118");
        assertThat(wire.run(name(wire.bob, "uncontested", "label", price))).isEqualTo("refused 40119");

        Identifier winner = wire.commit(name(wire.bob, "dash", "label", 3 * price));
        assertThat(wire.chain.balance(wire.bob.id()))
                .isEqualTo(Devnet.STARTING_BALANCE
                        - price
                        - wire.chain.executed().get(0).fee());
        wire.commit(name(wire.alice, "dash", "label", price));
        assertThat(wire.run(name(wire.alice, "dash", "label", price))).isEqualTo("paid 40112");
        assertThat(wire.chain.contenders(wire.type("name"))).hasSize(2);
        assertThat(wire.chain.documents(wire.type("name"))).isEmpty();

        wire.devnet.awardContest(wire.type("name"), winner);
        assertThat(wire.chain.contenders(wire.type("name"))).isEmpty();
        assertThat(wire.chain.documents(wire.type("name")))
                .extracting(Document::id)
                .containsExactly(winner);
        assertThat(wire.run(name(wire.alice, "dash", "label", price))).isEqualTo("paid 40105");
    }

    private SignedTransition name(TestIdentity author, String label, String index, long credits) {
        return author.sign(wire.create(
                author.id(),
                "name",
                wire.nextNonce(author),
                Map.of("label", label),
                Optional.of(new DocumentAction.ContestFund(index, credits))));
    }

    private static TokenPayment payment(int position, long maximum, TokenCost.GasPayer payer) {
        return new TokenPayment(Optional.empty(), position, OptionalLong.empty(), OptionalLong.of(maximum), payer);
    }

    private String card(TokenPayment payment) {
        return wire.run(wire.bob.sign(
                Wire.with(wire.create(wire.bob, "card", wire.nextNonce(wire.bob), Map.of()), payment, null, 0)));
    }

    private String post(FeeAgreement agreement) {
        return wire.run(wire.bob.sign(
                Wire.with(wire.create(wire.bob, "post", wire.nextNonce(wire.bob), Map.of()), null, agreement, 0)));
    }
}
