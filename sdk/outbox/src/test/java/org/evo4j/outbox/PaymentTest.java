package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.client.Author;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.Outcome;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.identity.Chain;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.identity.Withdrawal;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that keep a payment decidable. */
class PaymentTest extends OutboxScene {
    private static final long AMOUNT = 5_000_000;
    private static final Author ADDRESS = Author.ofAddress(TestKey.of(1).signer());

    private Author payer;
    private Identifier payee;

    @BeforeEach
    void fund() {
        payer = new Author(world.author.id(), world.devnet.identity(0).keyRing());
        payee = world.devnet.addIdentity(0).id();
        world.devnet.setAddressBalance(TestKey.of(1).address(), Devnet.STARTING_BALANCE);
        restartAsPayer();
    }

    private void restartAsPayer() {
        restart(builder ->
                builder.author(payer).soleWriterOf(payer.id()).author(ADDRESS).soleWriterOf(ADDRESS.id()));
    }

    private Write payment() {
        return Write.of(new CreditRequest.Transfer(payee, AMOUNT), payer.id());
    }

    private Write payment(boolean fromAddress) {
        return fromAddress ? Write.of(new IdentityRequest.TopUp(payee, AMOUNT), ADDRESS.id()) : payment();
    }

    private void payMany(int count) {
        IntStream.range(0, count).forEach(i -> outbox.submit("p" + i, payment()));
    }

    private long paid() {
        return world.devnet.chain().balance(payee) / AMOUNT;
    }

    @Test
    void equalPaymentsAreEachPaidOnceAndFillTheBlocks() {
        payMany(200);
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(200);
        assertThat(world.devnet.chain().balance(payee)).isEqualTo(200 * AMOUNT);
        assertThat(world.devnet.chain().executed().stream()
                        .map(ChainRecord.Executed::height)
                        .distinct())
                .hasSizeLessThanOrEqualTo(10);
    }

    @Test
    void paymentsFillTheBlocksThroughFaultsAndCrashes() {
        start(Devnet.builder().blockTime(Duration.ofSeconds(1)));
        fund();
        payMany(500);

        assertThat(writesPerBlockThroughTrouble(this::restartAsPayer)).isGreaterThanOrEqualTo(15);
        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(500);
        assertThat(paid()).isEqualTo(500);
    }

    @Test
    void withoutASoleWriterAPaymentIsRefusedOrParks() {
        start(Devnet.builder().protocol(14));
        fund();
        restart(builder -> builder.author(payer));

        assertThatThrownBy(() -> outbox.submit("key", payment()))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("soleWriterOf");
        outbox.submit("key", payment().withOptions(WriteOptions.defaults().acceptingUndecidable()));
        restart(builder -> builder.author(payer));
        world.drain(outbox);

        assertThat(status("key").outcome()).containsInstanceOf(Outcome.Undecidable.class);
        assertThat(status("key").nodeReports()).get().asString().contains("says that it ran");
        assertThat(paid()).isEqualTo(1);
    }

    @Test
    void aProcessThatResumesNeedNotRepeatTheDeclaration() {
        payMany(30);
        untilSent();
        restart(builder -> builder.author(payer));
        world.drain(outbox);

        assertThat(outbox.list(WriteState.COMMITTED)).hasSize(30);
    }

    @Test
    void anUnknownRecipientFailsBeforeSigning() {
        outbox.submit("nobody", Write.of(new CreditRequest.Transfer(Identifier.of(new byte[32]), AMOUNT), payer.id()));
        outbox.submit("next", payment());
        world.drain(outbox);

        assertThat(status("nobody").error().map(ConsensusError::kind)).contains(ErrorKind.IDENTITY_NOT_FOUND);
        assertThat(world.devnet.chain().broadcasts()).hasSize(1);
        assertThat(state("next")).isEqualTo(WriteState.COMMITTED);
    }

    @Test
    void nothingIsSignedThatTheBalanceDoesNotCover() {
        world.devnet.setBalance(payer.id(), 4 * AMOUNT);
        payMany(10);
        world.run(Duration.ofMinutes(1));

        assertThat(paid()).isEqualTo(3);
        assertThat(outbox.list(WriteState.QUEUED))
                .hasSize(7)
                .allMatch(status -> status.transitions().isEmpty());
        assertThat(heard).containsExactly("no-credits");

        world.devnet.setBalance(payer.id(), Devnet.STARTING_BALANCE);
        world.drain(outbox);
        assertThat(paid()).isEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRefusedPaymentKeepsItsNonceAndHoldsUpNoOther(boolean fromAddress) {
        world.refuseAll();
        outbox.submit("refused", payment(fromAddress));
        world.runUntil(() -> state("refused") == WriteState.REJECTED);
        world.devnet.clearFaults();

        IntStream.range(0, 30).forEach(i -> outbox.submit("p" + i, payment(fromAddress)));
        world.drain(outbox);
        world.send(status("refused").transitions().get(0));
        world.run(Duration.ofSeconds(30));

        assertThat(status("refused").outcome().orElseThrow().isFinal()).isTrue();
        assertThat(outbox.list(WriteState.COMMITTED))
                .hasSize(30)
                .noneMatch(status -> status.transitions().get(0).nonce() == 1);
        assertThat(paid()).isEqualTo(30);

        assertThat(outbox.retryAll(WriteFilter.of()).changed()).isEqualTo(1);
        world.drain(outbox);
        assertThat(paid()).isEqualTo(31);
    }

    private void disableTransferKey() {
        world.devnet.putKey(
                payer.id(),
                world.devnet
                        .chain()
                        .identity(payer.id())
                        .orElseThrow()
                        .key(2)
                        .orElseThrow()
                        .disabled(1));
    }

    private void addTransferKey() {
        world.devnet.putKey(payer.id(), TestKey.of(7).as(3, Purpose.TRANSFER, SecurityLevel.CRITICAL));
        payer = new Author(
                payer.id(),
                world.devnet.identity(0).keyRing().with(TestKey.of(7).signer()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWindowWhoseKeyIsDisabledEndsForGoodAtNoCost(boolean abandoned) {
        world.devnet.pauseBlocks();
        payMany(22);
        untilSent();
        disableTransferKey();
        if (abandoned) {
            outbox.abandonAll(WriteFilter.of());
        }
        world.devnet.resumeBlocks();
        world.drain(outbox);
        world.run(Duration.ofSeconds(30));

        assertThat(outbox.list()).hasSize(22).allSatisfy(status -> {
            assertThat(status.state()).isEqualTo(abandoned ? WriteState.ABANDONED : WriteState.FAILED);
            assertThat(status.outcome()).containsInstanceOf(Outcome.Failed.class);
        });
        assertThat(world.devnet.chain().executed()).isEmpty();

        addTransferKey();
        restartAsPayer();
        outbox.retryAll(WriteFilter.of());
        outbox.submit("later", payment());
        world.drain(outbox);
        assertThat(paid()).isEqualTo(abandoned ? 1 : 23);
        assertThat(outbox.list(WriteState.COMMITTED))
                .allMatch(status -> status.outcome().orElseThrow().transition().nonce() > 22);
    }

    @Test
    void paymentsWithoutAKeyHoldUpNoUpdateThatAddsOne() {
        payer = new Author(
                payer.id(),
                world.devnet.identity(0).keyRing().with(TestKey.of(7).signer()));
        restartAsPayer();
        outbox.submit("first", payment());
        world.drain(outbox);
        disableTransferKey();
        payMany(30);
        outbox.submit("add", update(List.of(TestKey.of(7).as(3, Purpose.TRANSFER, SecurityLevel.CRITICAL)), List.of()));
        world.drain(outbox);

        assertThat(state("add")).isEqualTo(WriteState.COMMITTED);
        outbox.retryAll(WriteFilter.of());
        world.drain(outbox);
        assertThat(paid()).isEqualTo(31);
    }

    @Test
    void aLaneWhoseCloserIsRefusedSaysSoAndGoesOn() {
        world.refuseAll();
        payMany(30);
        world.run(Duration.ofMinutes(1));

        assertThat(outbox.pauses()).singleElement().asString().contains("nonces-blocked", "evo4j:close-nonce");

        world.devnet.clearFaults();
        assertThat(world.timed(() -> world.drain(outbox))).isLessThan(Duration.ofMinutes(2));
        assertThat(paid())
                .isPositive()
                .isEqualTo(outbox.list(WriteState.COMMITTED).count());
    }

    @Test
    void theClientCannotChooseTheNonceOfAnOutboxsPayment() {
        world.refuseAll();
        outbox.submit("key", payment());
        world.runUntil(() -> state("key") == WriteState.REJECTED);
        restartAsPayer();

        assertThatThrownBy(() -> app.client.prepare(
                        new CreditRequest.Transfer(payee, AMOUNT + 1),
                        payer,
                        WriteOptions.defaults().withNonce(1)))
                .hasMessageContaining("belongs to a payment in an outbox");
    }

    @Test
    void aReleasedPaymentThatRunsAllTheSameIsNotTakenForTheNext() {
        start(Devnet.builder().protocol(14));
        fund();
        IntStream.range(0, 50)
                .forEach(i -> app.client.broadcastAndWait(
                        prepareDirectly(false, world.author(1).id())));
        SignedTransition released = prepareDirectly(false, world.author(1).id());
        world.send(released);
        app.client.release(released);

        assertThat(app.client.broadcastAndWait(prepareDirectly(false, payee))).isNotInstanceOf(Outcome.Committed.class);
        assertThat(app.client.waitForResponse(released)).isNotInstanceOf(Outcome.Failed.class);
        assertThat(paid()).isZero();
    }

    @Test
    void aPaymentWhoseKeyIsDisabledTakesAnotherUnderItsNonce() {
        addTransferKey();
        restartAsPayer();
        world.devnet.pauseBlocks();
        outbox.submit("key", payment());
        untilSent();
        disableTransferKey();
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(status("key").transitions())
                .extracting(SignedTransition::nonce)
                .containsOnly(1L);
        assertThat(status("key")
                        .outcome()
                        .orElseThrow()
                        .orElseThrow()
                        .transition()
                        .keyId())
                .isEqualTo(3);
        assertThat(paid()).isEqualTo(1);
    }

    @Test
    void aClientFailsAPaymentForItsKeyOnlyIfItKnowsEveryVersion() {
        SignedTransition dead = prepareDirectly(false, payee);
        SignedTransition retried = prepareDirectly(false, payee);
        SignedTransition stored = prepareDirectly(false, payee);
        disableTransferKey();
        addTransferKey();
        app.client.prepareRetry(retried, payer, WriteOptions.defaults().withKeyId(3));

        assertThat(app.client.broadcastAndWait(dead)).isInstanceOf(Outcome.Failed.class);
        assertThat(app.client.broadcastAndWait(retried).isFinal()).isFalse();
        restartAsPayer();
        assertThat(app.client.broadcastAndWait(stored).isFinal()).isFalse();
    }

    @Test
    void aKeyThatIsEnabledUnderAnotherIdEndsNoPayment() {
        SignedTransition signed = prepareDirectly(false, payee);
        disableTransferKey();
        world.devnet.putKey(
                payer.id(),
                IdentityKey.of(
                        3,
                        Purpose.TRANSFER,
                        SecurityLevel.CRITICAL,
                        KeyType.ECDSA_HASH160,
                        world.devnet.identity(0).transferSigner().publicKeyHash()));

        assertThat(app.client.broadcastAndWait(signed).isFinal()).isFalse();
    }

    private SignedTransition prepareDirectly(boolean fromAddress, Identifier to) {
        return fromAddress
                ? app.client.prepare(new IdentityRequest.TopUp(to, AMOUNT), ADDRESS, WriteOptions.defaults())
                : app.client.prepare(new CreditRequest.Transfer(to, AMOUNT), payer, WriteOptions.defaults());
    }

    @Test
    void aRestartedClientLeavesARejectedPaymentItsNonce() {
        world.refuseAll();
        outbox.submit("identity", payment(false));
        outbox.submit("address", payment(true));
        world.runUntil(() -> outbox.list(WriteState.REJECTED).count() == 2);
        world.devnet.clearFaults();
        restartAsPayer();

        assertThat(prepareDirectly(false, payee).nonce()).isEqualTo(2);
        assertThat(app.client
                        .prepareContractCreate(world.devnet.contract(), payer)
                        .nonce())
                .isEqualTo(3);
        assertThatThrownBy(() -> prepareDirectly(true, payee)).isInstanceOf(NonceWindowFullException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestartedOutboxLeavesTheClientsPaymentItsNonce(boolean fromAddress) {
        world.devnet.pauseBlocks();
        app.client.broadcastStateTransition(
                prepareDirectly(fromAddress, world.author(1).id()));
        restartAsPayer();
        outbox.submit("key", payment(fromAddress));
        world.run(Duration.ofSeconds(2));
        world.devnet.resumeBlocks();
        world.drain(outbox);

        assertThat(state("key")).isEqualTo(WriteState.COMMITTED);
        assertThat(paid()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"release", "restart", "wait"})
    void aPaymentThatTheClientNeverSendsBlocksNoAddress(String then) {
        SignedTransition unsent = prepareDirectly(true, world.author(1).id());
        if (then.equals("release")) {
            app.client.release(unsent);
        } else if (then.equals("restart")) {
            restartAsPayer();
        }
        outbox.submit("key", payment(true));
        world.drain(outbox);

        assertThat(paid()).isEqualTo(1);
        assertThat(app.client.broadcastAndWait(unsent)).isInstanceOf(Outcome.Failed.class);
    }

    @Test
    void anAddressResumesOnceItCoversItsPayment() {
        world.devnet.setAddressBalance(TestKey.of(1).address(), AMOUNT + 1_000_000);
        outbox.submit("key", payment(true));
        world.run(Duration.ofMinutes(1));
        assertThat(heard).containsExactly("no-credits");

        world.devnet.setAddressBalance(TestKey.of(1).address(), 2 * AMOUNT);
        world.drain(outbox);
        assertThat(paid()).isEqualTo(1);
    }

    @Test
    void aPaymentTakesNoNonceThatAContractHasHad() {
        world.refuseAll();
        outbox.submit("contract", Write.contractCreate(DataContract.fromJson(World.SCHEMAS), payer.id()));
        world.runUntil(() -> state("contract") == WriteState.REJECTED);
        world.devnet.clearFaults();

        outbox.submit("payment", payment());
        world.drain(outbox);

        assertThat(status("payment").transitions())
                .extracting(SignedTransition::nonce)
                .containsExactly(2L);
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void anAbandonedPaymentEndsAsItReallyDid(boolean fromAddress, boolean getsThereFirst) {
        world.devnet.fault(Fault.DROP, 1);
        outbox.submit("key", payment(fromAddress));
        untilSent();
        outbox.abandon("key");
        world.runUntil(() -> outbox.list().count() == 2);
        world.devnet.clearFaults();
        if (getsThereFirst) {
            world.send(status("key").transitions().get(0));
            world.devnet.produceBlock();
        }
        restartAsPayer();
        world.drain(outbox);
        world.send(status("key").transitions().get(0));
        world.run(Duration.ofSeconds(5));

        assertThat(state("key")).isEqualTo(getsThereFirst ? WriteState.COMMITTED : WriteState.ABANDONED);
        assertThat(paid()).isEqualTo(getsThereFirst ? 1 : 0);
    }

    @Test
    void aCloserThatIsAbandonedBlocksNoLaterPayment() {
        world.devnet.fault(Fault.DROP, 1);
        outbox.submit("key", payment(true));
        untilSent();
        outbox.abandon("key");
        world.runUntil(() -> outbox.list(WriteState.IN_FLIGHT).count() == 1);
        outbox.abandonAll(WriteFilter.of());
        world.devnet.clearFaults();

        outbox.submit("later", payment(true));
        world.drain(outbox);

        assertThat(List.of(state("key"), state("later"))).containsExactly(WriteState.ABANDONED, WriteState.COMMITTED);
    }

    @Test
    void aWholeWindowCanBeAbandoned() {
        world.devnet.fault(Fault.DROP, 1);
        payMany(40);
        untilSent();
        outbox.abandonAll(WriteFilter.of());
        world.devnet.clearFaults();
        world.drain(outbox);

        assertThat(outbox.list()).allMatch(status -> status.state() == WriteState.ABANDONED);
        assertThat(paid()).isZero();
    }

    @Test
    void aWithdrawalIsProvedByItsRecordWithoutASoleWriter() {
        restart(builder -> builder.author(payer));
        CoreAddress to = CoreAddress.ofKeyHash(TestKey.of(2).signer().publicKeyHash(), Chain.TESTNET);
        WriteHandle handle = outbox.submit("key", Write.of(new CreditRequest.Withdraw(to, AMOUNT), payer.id()));
        world.drain(outbox);

        Identifier id =
                handle.outcome().orElseThrow().transition().withdrawalId().orElseThrow();
        assertThat(app.client.withdrawal(id))
                .contains(new Withdrawal(id, payer.id(), AMOUNT, Withdrawal.Status.QUEUED));
    }

    @Test
    void keyUpdatesRunInOrderAndANewKeySignsAtOnce() {
        TestKey next = TestKey.of(5);
        payer = new Author(payer.id(), world.devnet.identity(0).keyRing().with(next.signer()));
        restartAsPayer();
        outbox.submit("before", payment());
        world.drain(outbox);
        outbox.submit("add", update(List.of(next.as(3, Purpose.TRANSFER, SecurityLevel.CRITICAL)), List.of()));
        outbox.submit("disable", update(List.of(), List.of(2L)));
        outbox.submit("again", update(List.of(), List.of(2L)));
        outbox.submit("master", update(List.of(), List.of(0L)));
        outbox.submit(
                "not held",
                update(List.of(TestKey.of(6).as(4, Purpose.AUTHENTICATION, SecurityLevel.HIGH)), List.of()));
        world.drain(outbox);
        outbox.submit("after", payment());
        world.drain(outbox);

        assertThat(outbox.list(WriteState.FAILED).map(status -> status.problem().orElseThrow()))
                .satisfiesExactly(
                        problem -> assertThat(problem).contains("no enabled key 2"),
                        problem -> assertThat(problem).contains("one enabled master key"),
                        problem -> assertThat(problem).contains("KeyRing"));
        assertThat(status("after").transitions())
                .extracting(SignedTransition::keyId)
                .containsExactly(3L);
        assertThat(world.devnet.chain().executed())
                .hasSize(4)
                .allMatch(run -> run.error().isEmpty());
    }

    private Write update(List<IdentityKey> add, List<Long> disable) {
        return Write.of(new IdentityRequest.UpdateKeys(add, disable), payer.id());
    }

    @Test
    void aSignerOfAnotherPurposeStopsOnlyItsPayment() {
        restartAsSoleWriter();
        outbox.submit("payment", payment());
        outbox.submit("contract", Write.contractCreate(DataContract.fromJson(World.SCHEMAS), payer.id()));
        world.drain(outbox);

        assertThat(status("payment").problem()).get().asString().contains("transfer key");
        assertThat(state("contract")).isEqualTo(WriteState.COMMITTED);
    }

    @Test
    void eachOpaqueSignerIsAskedOnlyForItsOwnPurpose() {
        Signer transfer = digest -> world.devnet.identity(0).transferSigner().sign(digest);
        Signer documents = digest -> {
            throw new AssertionError("a payment was shown to the documents' signer");
        };
        payer = new Author(
                payer.id(),
                KeyRing.of()
                        .with(Purpose.AUTHENTICATION, SecurityLevel.CRITICAL, documents)
                        .with(Purpose.TRANSFER, SecurityLevel.CRITICAL, transfer));
        restartAsPayer();
        payMany(2);
        world.drain(outbox);

        assertThat(paid()).isEqualTo(2);
    }
}
