package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.identity.Withdrawal;
import org.evo4j.nonce.NonceState;
import org.evo4j.support.Corpus;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transfers and withdrawals that an identity signs. */
class PaymentRulesTest {
    private static final long M = 1_000_000;
    private static final Bytes SCRIPT = Bytes.fromHex("76a914" + "11".repeat(20) + "88ac");
    private static final Identifier NOBODY = Identifier.of(Hashes.sha256(new byte[1]));

    private Wire wire = Wire.virtual(15);

    @AfterEach
    void close() {
        wire.close();
    }

    private void restartAt(int protocol) {
        wire.close();
        wire = Wire.virtual(protocol);
    }

    private SignedTransition transfer(Identifier to, long amount, long nonce) {
        return Signing.payment(wire.alice, new CreditTransfer(wire.alice.id(), to, amount, nonce, 0));
    }

    private String toAddresses(List<Output> outputs) {
        return wire.run(Signing.payment(
                wire.alice,
                new CreditTransferToAddresses(wire.alice.id(), outputs, wire.nextIdentityNonce(wire.alice), 0)));
    }

    private CreditWithdrawal withdrawal(long amount, long coreFee, int pooling, Bytes script) {
        return new CreditWithdrawal(
                1,
                wire.alice.id(),
                amount,
                coreFee,
                pooling,
                Optional.ofNullable(script),
                wire.nextIdentityNonce(wire.alice),
                0);
    }

    private String withdraw(long amount, long coreFee, int pooling, Bytes script) {
        return wire.run(Signing.payment(wire.alice, withdrawal(amount, coreFee, pooling, script)));
    }

    @Test
    void aTransferMovesItsAmountOnceAndPaysAFee() {
        SignedTransition signed = transfer(wire.bob.id(), 5 * M, 1);

        assertThat(wire.run(signed)).isEqualTo("ok");
        wire.devnet.node(1).restart();

        assertThat(wire.send(1, signed)).isEqualTo("40204");
        assertThat(wire.lastFee()).isGreaterThan(100_000);
        assertThat(wire.chain.balance(wire.bob.id())).isEqualTo(Devnet.STARTING_BALANCE + 5 * M);
        assertThat(wire.chain.balance(wire.alice.id())).isEqualTo(Devnet.STARTING_BALANCE - 5 * M - wire.lastFee());
        assertThat(wire.chain.executed())
                .extracting(ChainRecord.Executed::transition)
                .containsExactly(signed);
    }

    @Test
    void aRefusedTransferCostsNothing() {
        CreditTransfer sound = new CreditTransfer(wire.alice.id(), wire.bob.id(), M, 1, 0);

        assertThat(wire.run(Signing.byKey(sound, 1, wire.alice.signer()))).isEqualTo("refused 20011");
        assertThat(wire.run(Signing.byKey(sound, 2, wire.bob.transferSigner()))).isEqualTo("refused 20002");
        assertThat(wire.run(transfer(wire.alice.id(), M, 1))).isEqualTo("refused 10528");
        assertThat(wire.run(transfer(wire.bob.id(), 99_999, 1))).isEqualTo("refused 10524");
        assertThat(wire.run(transfer(wire.bob.id(), Devnet.STARTING_BALANCE, 1)))
                .isEqualTo("refused 40210");
        assertThat(wire.run(transfer(wire.bob.id(), -1, 1))).isEqualTo("refused 40210");
        assertThat(wire.run(transfer(wire.bob.id(), M, 24))).isEqualTo("refused 40204");
        assertThat(wire.chain.executed()).isEmpty();
        assertThat(wire.run(transfer(wire.bob.id(), 100_000, 23))).isEqualTo("ok");
        assertThat(wire.run(transfer(wire.bob.id(), 100_000, 2))).isEqualTo("ok");
    }

    @Test
    void aTransferToNobodyIsAcceptedAndLeavesNoTrace() {
        assertThat(wire.run(transfer(NOBODY, M, 1))).isEqualTo("dropped");

        assertThat(wire.chain.identityNonce(wire.alice.id())).isEqualTo(NonceState.UNUSED);
        assertThat(wire.chain.balance(wire.alice.id())).isEqualTo(Devnet.STARTING_BALANCE);
        assertThat(wire.devnet.nodes()).allMatch(node -> node.mempoolSize() == 0);
    }

    @Test
    void ofTwoTransfersThatTheBalanceCoversOnlyOneAtATimeTheSecondIsDropped() {
        wire.devnet.setBalance(wire.alice.id(), 100 * M);

        assertThat(wire.send(0, transfer(wire.bob.id(), 60 * M, 1))).isEqualTo("OK");
        assertThat(wire.run(transfer(wire.bob.id(), 60 * M, 2))).isEqualTo("dropped");

        assertThat(wire.chain.identityNonce(wire.alice.id()).tip()).isEqualTo(1);
    }

    @Test
    void aContractCreateSharesTheNonceButNotItsPlaceInTheMempool() {
        DataContract contract = wire.devnet.contract().toBuilder()
                .id(DataContract.deriveId(wire.alice.id(), 1))
                .moments(Map.of())
                .build();
        wire.send(0, wire.alice.sign(new ContractCreate(contract, 1, 0)));
        wire.send(0, transfer(wire.bob.id(), M, 1));
        wire.send(0, transfer(wire.bob.id(), 2 * M, 1));

        assertThat(wire.devnet.node(0).mempoolSize()).isEqualTo(2);
        wire.devnet.produceBlock();
        assertThat(wire.chain.executed())
                .extracting(each -> each.transition().operation())
                .containsExactly("contractCreate");
        assertThat(wire.run(transfer(wire.bob.id(), 3 * M, 1))).isEqualTo("refused 40204");
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void aRelayCanRunAPaymentUnderAnotherHashUpTo13(int protocol) {
        restartAt(protocol);
        wire.devnet.node(0).fault(Fault.ALTER_HASH);
        SignedTransition signed = transfer(wire.bob.id(), M, 1);

        assertThat(wire.run(signed)).isEqualTo("dropped");

        assertThat(wire.chain.executed())
                .hasSize(protocol == 13 ? 1 : 0)
                .allMatch(ran -> ran.transition().equals(signed) && !ran.hash().equals(signed.hash()));
    }

    @Test
    void aTransferToAddressesFundsEach() {
        PlatformAddress one = TestKey.of(1).address();
        PlatformAddress two = TestKey.of(2).address();
        wire.devnet.setAddressBalance(two, 7);

        assertThat(toAddresses(List.of())).isEqualTo("refused 10804");
        assertThat(toAddresses(List.of(new Output(one, 499_999)))).isEqualTo("refused 10810");
        assertThat(toAddresses(List.of(new Output(one, -1), new Output(two, M))))
                .isEqualTo("refused 10700");
        assertThat(toAddresses(IntStream.range(0, 129)
                        .mapToObj(i -> new Output(PlatformAddress.ofKeyHash(Bytes.fromHex("%040x".formatted(i))), M))
                        .toList()))
                .isEqualTo("refused 10801");
        assertThat(toAddresses(List.of(new Output(one, 500_000), new Output(two, M))))
                .isEqualTo("ok");

        assertThat(List.of(wire.chain.balance(one), wire.chain.balance(two), wire.chain.nonce(one)))
                .containsExactly(500_000L, M + 7, 0L);
        assertThat(wire.lastFee()).isGreaterThan(12_500_000);
        assertThat(wire.chain.balance(wire.alice.id())).isEqualTo(Devnet.STARTING_BALANCE - 1_500_000 - wire.lastFee());
    }

    @Test
    void aWithdrawalLeavesARecordThatItsOwnerCanDeleteOnlyAtItsEnd() {
        SignedTransition signed = Signing.payment(wire.alice, withdrawal(9 * M, 1, 0, SCRIPT));
        Identifier id = signed.withdrawalId().orElseThrow();
        DocumentType type =
                wire.chain.contract(FundsTransition.WITHDRAWALS).orElseThrow().documentType("withdrawal");

        assertThat(wire.run(signed)).isEqualTo("ok");

        assertThat(wire.chain.withdrawals())
                .containsExactly(new Withdrawal(id, wire.alice.id(), 9 * M, Withdrawal.Status.QUEUED));
        assertThat(wire.lastFee()).isGreaterThan(400 * M);
        assertThat(wire.chain.balance(wire.alice.id())).isEqualTo(Devnet.STARTING_BALANCE - 9 * M - wire.lastFee());
        assertThat(wire.run(wire.alice.sign(
                        DocumentTransition.of(wire.alice.id(), type, id, 1, new DocumentAction.Delete()))))
                .isEqualTo("paid 40500");

        wire.devnet.setWithdrawalStatus(id, Withdrawal.Status.COMPLETE);
        assertThat(wire.chain.document(type, id).orElseThrow().get("status")).hasValue(3L);
        wire.send(0, wire.alice.sign(DocumentTransition.of(wire.alice.id(), type, id, 2, new DocumentAction.Delete())));
        wire.devnet.produceBlock();
        assertThat(wire.chain.withdrawals()).isEmpty();
        assertThatThrownBy(() -> wire.devnet.setWithdrawalStatus(id, Withdrawal.Status.POOLED))
                .hasMessageContaining("is not on this devnet");
    }

    @ParameterizedTest
    @CsvSource({"11, 190000, 190000, ok", "13, 1000000, 1000000, ok", "14, 1190000, 2520000, refused 10522"})
    void theLimitsOfAWithdrawalFollowTheProtocol(int protocol, long least, long leastAtFee8, String atHugeFee) {
        restartAt(protocol);

        assertThat(withdraw(least - 1, 1, 0, SCRIPT)).isEqualTo("refused 10525");
        assertThat(withdraw(least, 1, 0, SCRIPT)).isEqualTo("ok");
        assertThat(withdraw(leastAtFee8 - 1, 8, 0, SCRIPT)).isEqualTo("refused 10525");
        assertThat(withdraw(leastAtFee8, 8, 0, SCRIPT)).isEqualTo("ok");
        assertThat(withdraw(10_000 * M, 10_946, 0, SCRIPT)).isEqualTo(atHugeFee);
        assertThat(withdraw(50_000_000 * M + 1, 1, 0, SCRIPT)).isEqualTo("refused 10525");
        assertThat(withdraw(9 * M, 4, 0, SCRIPT)).isEqualTo("refused 10522");
        assertThat(withdraw(9 * M, 0, 0, SCRIPT)).isEqualTo("refused 10522");
        assertThat(withdraw(9 * M, 1, 1, SCRIPT)).isEqualTo("refused 10523");
        assertThat(withdraw(9 * M, 1, 0, Bytes.fromHex("6a00"))).isEqualTo("refused 10521");
    }

    @Test
    void withoutAScriptTheNewestTransferKeyIsPaidIfItIsAHash() {
        assertThat(withdraw(9 * M, 1, 0, null)).isEqualTo("refused 40215");
        wire.devnet.putKey(
                wire.alice.id(),
                IdentityKey.of(
                        3,
                        Purpose.TRANSFER,
                        SecurityLevel.CRITICAL,
                        KeyType.ECDSA_HASH160,
                        Bytes.fromHex("11".repeat(20))));
        wire.devnet.putKey(wire.alice.id(), TestKey.of(1).as(4, Purpose.OWNER, SecurityLevel.CRITICAL));
        CreditWithdrawal withScript = withdrawal(8 * M, 1, 0, SCRIPT);

        assertThat(wire.run(Signing.byKey(withScript, 4, TestKey.of(1).signer())))
                .isEqualTo("refused 10532");
        assertThat(wire.run(Signing.byKey(
                        withdrawal(8 * M, 1, 0, null), 4, TestKey.of(1).signer())))
                .isEqualTo("ok");

        assertThat(wire.chain.withdrawals())
                .extracting(Withdrawal::id)
                .containsExactly(withScript.withdrawalId().orElseThrow());
    }

    @Test
    void theWithdrawalsContractReadsWhatTheRealOneStores() {
        DocumentType ours =
                wire.chain.contract(FundsTransition.WITHDRAWALS).orElseThrow().documentType("withdrawal");
        DataContract real = Corpus.rows("contracts").stream()
                .filter(row -> row.get("name").asString().equals("system-withdrawals"))
                .map(row -> DataContract.fromBytes(Corpus.hex(row, "hex")))
                .findFirst()
                .orElseThrow();

        assertThat(ours.contract().config()).isEqualTo(real.config());
        assertThat(ours.contract().ownerId()).isEqualTo(real.ownerId());
        assertThat(ours.indexes())
                .hasToString(real.documentType("withdrawal").indexes().toString());
        assertThat(Corpus.rows("documents"))
                .filteredOn(row -> row.path("contract").asString().equals("system-withdrawals"))
                .isNotEmpty()
                .allSatisfy(row -> Corpus.assertMatches(
                        row.get("expected"),
                        Json.write(
                                Document.fromBytes(ours, Corpus.hex(row, "hex")).toMap())));
    }
}
