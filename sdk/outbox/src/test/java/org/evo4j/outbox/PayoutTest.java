package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.TokenRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that pay a token exactly once. */
class PayoutTest extends TokenScene {
    private long calls(Rpc rpc) {
        return world.devnet.chain().requests(rpc);
    }

    @Test
    void payoutsFillTheBlocksThroughFaultsAndCrashes() {
        start(Devnet.builder().blockTime(Duration.ofSeconds(1)));
        useTheDevnetsToken();
        payMany(500);

        assertThat(writesPerBlockThroughTrouble(this::restart)).isGreaterThanOrEqualTo(15);
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(500);
        assertThat(paid()).isEqualTo(500);
    }

    @Test
    void aSoleWriterSettlesAWindowByOneReadOfTheHistory() {
        restartAsSoleWriter();
        payMany(66);
        world.drain(outbox);

        assertThat(paid()).isEqualTo(66);
        assertThat(calls(Rpc.WAIT)).as("one to hear of each block").isEqualTo(3);
        assertThat(calls(Rpc.DOCUMENTS)).isEqualTo(3);
        Receipt receipt = committed("p7").receipt().orElseThrow();
        assertThat(receipt.verify().verified()).isTrue();
        assertThat(receipt.proves()).isEqualTo(Receipt.Proves.WRITE_RAN);
        assertThat(receipt.withTransition(committed("p60").transition())
                        .verify()
                        .verified())
                .isFalse();
    }

    @Test
    void theHistoryDecidesHoweverLateAndWithoutAWordFromNodes() {
        payMany(3);
        untilSent();
        app.kill();
        world.run(Duration.ofSeconds(2));
        try (PlatformClient rival = world.client().build()) {
            IntStream.range(0, 30)
                    .forEach(i -> rival.broadcastAndWait(rival.prepare(
                            TokenRequest.transfer(token, world.author(1).id(), 1), world.author)));
        }
        restartAsSoleWriter();
        world.devnet.fault(Fault.WAIT_TIMEOUT, 1);
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(3);
        assertThat(paid()).isEqualTo(3);
    }

    private void loseTheNonceTo(TokenRequest theirs) {
        world.devnet.fault(Fault.DROP, 1);
        submit("key", payout());
        untilSent();
        app.kill();
        world.devnet.clearFaults();
        try (PlatformClient rival = world.client().build()) {
            rival.broadcastAndWait(rival.prepare(theirs, world.author)).orElseThrow();
        }
    }

    @ParameterizedTest
    @CsvSource({"14, false, COMMITTED, 2", "14, true, PARKED, 1", "15, true, COMMITTED, 2"})
    void aRivalsPayoutUnderTheSameNonceIsNeverTakenForOurs(
            int protocol, boolean equal, WriteState expected, int payouts) {
        start(Devnet.builder().protocol(protocol));
        useTheDevnetsToken();
        loseTheNonceTo(equal ? payout() : payout().withNote("theirs"));
        restart();
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(expected);
        assertThat(paid()).isEqualTo(payouts);
    }

    @Test
    void ofTwoEqualPayoutsThatCameSignedUnderOneNonceOneCommits() {
        for (int fee = 0; fee < 2; fee++) {
            try (PlatformClient signer = world.client().build()) {
                outbox.submit(
                        "fee " + fee,
                        Write.signed(signer.prepare(
                                payout(), world.author, WriteOptions.defaults().withUserFeeIncrease(fee))));
            }
        }
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(1);
        assertThat(paid()).isEqualTo(1);
    }

    @Test
    void aRestartedOutboxLeavesTheClientsEqualPayoutItsNonce() {
        restartAsSoleWriter();
        world.devnet.pauseBlocks();
        app.client.broadcastStateTransition(app.client.prepare(payout(), world.author));
        restartAsSoleWriter();
        submit("key", payout());
        world.run(Duration.ofSeconds(2));
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.COMMITTED);
        assertThat(paid()).isEqualTo(2);
    }

    @Test
    void aRefusedPayoutPassesItsNonceToNoOther() {
        world.refuseAll();
        submit("refused", payout());
        world.runUntil(() -> state("refused") == WriteState.REJECTED);
        world.devnet.clearFaults();
        restart();
        payMany(30);
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED))
                .hasSize(30)
                .noneMatch(status -> status.transitions().get(0).nonce()
                        == status("refused").transitions().get(0).nonce());
        assertThat(status("refused").outcome().orElseThrow().isFinal()).isTrue();
        assertThat(paid()).isEqualTo(30);
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false"})
    void anAbandonedPayoutEndsAsItReallyDid(boolean transferKey, boolean getsThereFirst) {
        Author author = transferKey
                ? new Author(world.author.id(), world.devnet.identity(0).transferSigner())
                : world.author;
        restart(builder -> builder.author(author));
        world.devnet.fault(Fault.DROP, 1);
        submit("key", payout());
        untilSent();
        outbox.abandon("key");
        world.runUntil(() -> outbox.list().count() == 2);
        world.devnet.clearFaults();
        if (getsThereFirst) {
            world.send(status("key").transitions().get(0));
            world.devnet.produceBlock();
        }
        world.drain(outbox);
        world.send(status("key").transitions().get(0));
        world.run(Duration.ofSeconds(5));

        assertThat(state("key")).isEqualTo(getsThereFirst ? WriteState.COMMITTED : WriteState.ABANDONED);
        assertThat(paid()).isEqualTo(getsThereFirst ? 1 : 0);
    }

    @Test
    void aShortBalanceHoldsPayoutsBackAndLetsTheMintPass() {
        token = world.publishToken("\"baseSupply\": 350");
        payMany(60);
        outbox.submit(
                "note",
                Write.create(token.contract()
                        .documentType("note")
                        .newDocument(world.author.id(), Map.of("message", "hello"))));
        world.run(Duration.ofMinutes(1));

        assertThat(paid()).isEqualTo(3);
        assertThat(state("note")).isEqualTo(WriteState.COMMITTED);
        assertThat(outbox.pauses()).singleElement().asString().contains("has 50 units");

        submit("mint", new Mint(Optional.of(world.author.id()), 60 * AMOUNT));
        world.drain(outbox);
        world.run(Duration.ofSeconds(2));

        assertThat(paid()).isEqualTo(60);
        assertThat(charged()).isEmpty();
        assertThat(heard).containsExactly("no-tokens", "resumed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"token-paused", "token-frozen", "no-tokens"})
    void payoutsThatTroubleOvertakesAreMadeOnceItIsOver(String trouble) {
        Consumer<Boolean> set = on -> {
            switch (trouble) {
                case "token-paused" -> world.devnet.setTokenPaused(token.id(), on);
                case "token-frozen" -> world.devnet.setTokenFrozen(world.author.id(), token.id(), on);
                default -> world.devnet.setTokenBalance(world.author.id(), token.id(), on ? 0 : 1_000);
            }
        };
        payMany(3);
        untilSent();
        set.accept(true);
        world.run(Duration.ofMinutes(5));

        assertThat(heard).containsExactly(trouble);
        assertThat(outbox.list(WriteState.QUEUED)).hasSize(3);

        set.accept(false);
        world.drain(outbox);

        assertThat(paid()).isEqualTo(3);
        assertThat(charged()).hasSize(3);
    }

    @Test
    void ourOwnPauseWaitsForThePayoutsBeforeItAndHoldsThoseBehind() {
        payMany(30);
        submit("pause", new SetPaused(true));
        submit("held", payout());
        world.run(Duration.ofSeconds(30));

        assertThat(paid()).isEqualTo(30);
        assertThat(state("held")).isEqualTo(WriteState.QUEUED);

        submit("resume", new SetPaused(false));
        world.drain(outbox);

        assertThat(paid()).isEqualTo(31);
        assertThat(charged()).isEmpty();
    }

    @Test
    void aRecipientWhoCannotBePaidFailsOnlyThatPayout() {
        token = world.publishToken("\"baseSupply\": 1000, \"allowTransferToFrozenBalance\": false");
        world.devnet.setTokenFrozen(world.author(1).id(), token.id(), true);
        submit("frozen", TokenRequest.transfer(token, world.author(1).id(), 1));
        submit("nobody", TokenRequest.transfer(token, Identifier.of(new byte[32]), 1));
        submit("next", payout());
        world.drain(outbox);

        assertThat(outbox.list(WriteState.FAILED)
                        .map(status -> status.error().orElseThrow().code()))
                .containsExactly(40702, 40718);
        assertThat(world.devnet.chain().broadcasts()).hasSize(1);
        assertThat(paid()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void anEqualPayoutIsNotTakenForOursWhileNoNodeReports(int protocol) {
        start(Devnet.builder().protocol(protocol));
        useTheDevnetsToken();
        loseTheNonceTo(payout());
        world.devnet.fault(Fault.WAIT_TIMEOUT, 1);
        restart(builder -> builder.author(world.author).stuckAfter(Duration.ofMinutes(1)));
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.PARKED);
        assertThat(paid()).isEqualTo(1);
    }

    @Test
    void aPayoutWaitsForNodesThatAreSilentForAWhile() {
        start(Devnet.builder().protocol(14));
        useTheDevnetsToken();
        world.devnet.fault(Fault.WAIT_TIMEOUT, 1);
        submit("key", payout());
        world.run(Duration.ofMinutes(1));
        assertThat(state("key")).isEqualTo(WriteState.IN_FLIGHT);

        world.devnet.clearFaults();
        world.drain(outbox);
        assertThat(state("key")).isEqualTo(WriteState.COMMITTED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noWordOfNodesFailsAPayoutThatIsInTheHistory(boolean abandoned) {
        start(Devnet.builder().protocol(14));
        useTheDevnetsToken();
        world.devnet.pauseBlocks();
        submit("key", payout());
        untilSent();
        Reply lie = Reply.error(ConsensusError.reported(World.OWN_FAULT, new byte[0], "made up"));
        world.devnet.nodes().forEach(node -> node.script(Rpc.WAIT, 1_000, lie));
        if (abandoned) {
            outbox.abandon("key");
        }
        world.devnet.produceBlock();
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(paid()).isEqualTo(1);
        assertThat(state("key")).isEqualTo(WriteState.PARKED);
        assertThat(status("key").outcome()).containsInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void theBalanceMustCoverWhatItsClientSendsDirectlyToo() {
        world.devnet.setTokenBalance(world.author.id(), token.id(), AMOUNT);
        world.devnet.pauseBlocks();
        SignedTransition direct = app.client.prepare(payout(), world.author);
        app.client.broadcastStateTransition(direct);
        submit("key", payout());
        world.run(Duration.ofSeconds(3));
        assertThat(status("key").transitions()).isEmpty();

        world.devnet.resumeBlocks();
        assertThat(app.client.waitForResponse(direct)).isInstanceOf(Outcome.Committed.class);
        world.devnet.setTokenBalance(world.author.id(), token.id(), AMOUNT);
        world.drain(outbox);
        assertThat(paid()).isEqualTo(2);
        assertThat(charged()).isEmpty();
    }

    @Test
    void withoutHistoryAPayoutIsRefusedOrParks() {
        start(Devnet.builder().protocol(14));
        useTheDevnetsToken();
        token = world.publishToken("\"baseSupply\": 1000, \"keepsHistory\": false");
        restartAsSoleWriter();
        assertThatThrownBy(() -> submit("key", payout()))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("keeps no transfer history");

        outbox.submit(
                "key",
                Write.of(payout(), world.author.id())
                        .withOptions(WriteOptions.defaults().acceptingUndecidable()));
        submit("freeze", new Freeze(payee));
        world.drain(outbox);

        assertThat(status("key").outcome()).containsInstanceOf(Outcome.Undecidable.class);
        assertThat(status("key").nodeReports()).get().asString().contains("says that it ran");
        assertThat(state("freeze")).isEqualTo(WriteState.COMMITTED);
        assertThat(paid()).isEqualTo(1);
    }

    @Test
    void aClientCountsWhatItHasPreparedAgainstTheBalance() {
        world.devnet.setTokenBalance(world.author.id(), token.id(), 2 * AMOUNT);
        SignedTransition first = app.client.prepare(payout(), world.author);
        SignedTransition second = app.client.prepare(payout(), world.author);

        assertThatThrownBy(() -> app.client.prepare(payout(), world.author))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("40700");
        app.client.release(second);
        assertThat(app.client.prepare(payout(), world.author).nonce()).isEqualTo(second.nonce());
        assertThat(app.client.broadcastAndWait(first)).isInstanceOf(Outcome.Committed.class);
    }
}
