package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.ValidationException;
import org.evo4j.client.Author;
import org.evo4j.client.RefusedException;
import org.evo4j.client.Stage;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.contract.Token;
import org.evo4j.testkit.Devnet;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.DestroyFrozenFunds;
import org.evo4j.token.TokenAction.Distribution;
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
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.write.TokenRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The operations on a token beside payouts, alone and in a group. */
class TokenOperationsTest extends TokenScene {
    private void restartWithBoth() {
        restart(builder -> builder.author(world.author).author(world.author(1)));
    }

    private Optional<Integer> refusal(TokenRequest request, Author author) {
        try {
            app.client.release(app.client.prepare(request, author));
            return Optional.empty();
        } catch (RefusedException e) {
            return Optional.of(e.error().code());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 15})
    void operationsRunInTheOrderOfTheirSubmission(int protocol) {
        start(Devnet.builder().protocol(protocol));
        useTheDevnetsToken();
        token = world.publishToken("\"baseSupply\": 1000");
        restartWithBoth();
        List<TokenAction> actions = List.of(
                new Mint(Optional.of(payee), 50),
                new Transfer(payee, 7),
                new Freeze(payee),
                new DestroyFrozenFunds(payee),
                new Unfreeze(payee),
                new Burn(3),
                new SetPaused(true),
                new SetPaused(false),
                new Transfer(payee, 10),
                new ConfigUpdate(TokenChange.of("maxSupply", 1010)),
                new SetPrice(Optional.of(TokenPrice.of(Map.of(5L, 300L, 10L, 200L)))));
        IntStream.range(0, actions.size()).forEach(i -> submit("step " + i, actions.get(i)));
        world.drain(outbox);
        Author buyer = world.author(1);
        outbox.submit("buy", Write.of(TokenRequest.of(token, new Purchase(10, 2_500)), buyer.id()));
        world.drain(outbox);

        assertThat(outbox.list())
                .allSatisfy(status -> assertThat(committed(status.key())
                                .receipt()
                                .orElseThrow()
                                .verify()
                                .verified())
                        .isTrue());
        assertThat(List.of(balance(world.author.id()), balance(payee), balance(buyer.id())))
                .containsExactly(980L, 10L, 10L);
        assertThat(charged()).isEmpty();
        assertThat(Stream.of(
                                new Purchase(4, 9_000),
                                new Purchase(5, 1_499),
                                new Purchase(11, 9_000),
                                new Mint(Optional.of(payee), 1),
                                new Unfreeze(payee))
                        .map(action ->
                                refusal(TokenRequest.of(token, action), buyer).orElseThrow()))
                .containsExactly(40720, 40719, 40705, 40701, 40701);
        assertThat(Stream.of(
                                new Mint(Optional.empty(), 1),
                                new Mint(Optional.of(payee), 11),
                                new Unfreeze(payee),
                                new SetPaused(false),
                                new Burn(981),
                                new Freeze(token.id()))
                        .map(action -> refusal(TokenRequest.of(token, action), world.author)
                                .orElseThrow()))
                .containsExactly(10454, 40705, 40703, 40714, 40700, 40217);
    }

    @Test
    void aClaimIsMadeOnce() {
        Token config = Token.fromJson(Json.parse("""
                {"conventions": {}, "distributionRules": {"oncePerIdentityDistribution": {"amount": 25}}}"""));
        token = new TokenType(
                world.devnet.publish(
                        DataContract.builder().tokens(Map.of(0, config)).build()),
                0);
        submit("first", new Claim(Distribution.ONCE_PER_IDENTITY));
        submit("second", new Claim(Distribution.ONCE_PER_IDENTITY));
        world.drain(outbox);

        assertThat(List.of(state("first"), state("second"))).containsExactly(WriteState.COMMITTED, WriteState.REJECTED);
        assertThat(balance(world.author.id())).isEqualTo(25);
    }

    @Test
    void theOutcomeOfASignatureSaysWhetherTheActionHasRun() {
        start(Devnet.builder().protocol(11));
        useTheDevnetsToken();
        Author second = world.author(1);
        Group both = Group.fromJson(Value.of(Map.of(
                "members", Map.of(world.author.id().toString(), 1, second.id().toString(), 1), "requiredPower", 2)));
        token = world.publishToken("\"mainControlGroup\": 0", "mainGroup", Map.of(0, both));
        restartWithBoth();
        TokenRequest offer = TokenRequest.of(token, new SetPrice(Optional.of(TokenPrice.of(300))));
        assertThat(refusal(offer, world.author)).contains(40701);

        // The upgrade changes the id that the proposal must have.
        submit("proposal", offer.withNote("agreed on Monday").proposedTo(0));
        untilSent();
        world.devnet.upgradeTo(12);
        world.drain(outbox);
        TokenRequest approval = offer.approving(
                0, committed("proposal").transition().groupActionId().orElseThrow());

        assertThat(committed("proposal").stage()).isEqualTo(Stage.GROUP_OPEN);
        assertThat(refusal(approval, world.author)).contains(40803);
        assertThat(refusal(offer.approving(0, payee), second)).contains(40801);

        outbox.submit("approval", Write.of(approval, second.id()));
        world.drain(outbox);

        assertThat(committed("approval").toMap()).containsEntry("stage", "complete");
        assertThat(committed("approval").receipt().orElseThrow().verify().verified())
                .isTrue();
        assertThat(world.devnet.chain().tokenHistory(token.id(), TokenOperation.SET_PRICE))
                .hasSize(1);
        assertThat(app.client
                        .waitForResponse(committed("proposal").transition())
                        .orElseThrow()
                        .stage())
                .isEqualTo(Stage.COMPLETE);
        assertThat(refusal(approval, second)).contains(40802);
    }

    @Test
    void aRequestThatBreaksARuleIsNotStored() {
        Map.of(
                        TokenRequest.transfer(token, payee, 0), "1 to 281474976710655",
                        TokenRequest.transfer(token, payee, TokenType.MAX_AMOUNT + 1), "not 281474976710656",
                        TokenRequest.transfer(token, world.author.id(), 1), "cannot pay itself",
                        payout().withNote("é".repeat(1_025)), "2048 bytes, not 2050",
                        payout().withNote("\ud800"), "valid text",
                        payout().proposedTo(0), "a group cannot",
                        TokenRequest.of(token, new Purchase(1, 1)).withNote("why"), "has none",
                        TokenRequest.of(token, new SetPrice(Optional.of(TokenPrice.of(Map.of())))), "must have a tier")
                .forEach((request, message) -> assertThatThrownBy(() -> submit("key", request))
                        .isInstanceOf(ValidationException.class)
                        .hasMessageContaining(message));

        assertThat(outbox.list()).isEmpty();
    }
}
