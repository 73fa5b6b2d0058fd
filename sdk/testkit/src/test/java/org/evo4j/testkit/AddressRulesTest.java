package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.funds.Signatures;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.proof.BlockInfo;
import org.evo4j.support.Corpus;
import org.evo4j.testkit.chain.Rules;
import org.evo4j.testkit.chain.State;
import org.evo4j.testkit.chain.Submission;
import org.evo4j.testkit.chain.Verdict;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class AddressRulesTest {
    private static final long M = 1_000_000;
    private static final long FUNDS = 1_000 * M;

    /** In the order of their addresses, as inputs are. */
    private static final List<TestKey> KEYS = Stream.of(1, 2, 3)
            .map(TestKey::of)
            .sorted(Comparator.comparing(TestKey::address))
            .toList();

    private static final PlatformAddress A = KEYS.get(0).address();
    private static final PlatformAddress B = KEYS.get(1).address();
    private static final PlatformAddress UNFUNDED = KEYS.get(2).address();
    private static final TestKey MASTER = TestKey.of(4);
    private static final FeeStep FIRST_INPUT = new FeeStep(true, 0);
    private static final FeeStep FIRST_OUTPUT = new FeeStep(false, 0);

    private final Wire wire =
            new Wire(Devnet.builder().virtualTime().fund(A, FUNDS).fund(B, FUNDS));

    @AfterEach
    void close() {
        wire.close();
    }

    private static SignedTransition signed(FundsTransition spend, TestKey... newKeys) {
        return Signing.spend(
                spend,
                KEYS.stream()
                        .filter(key -> spend.inputs().stream()
                                .anyMatch(input -> input.address().equals(key.address())))
                        .toList(),
                newKeys);
    }

    private static AddressTransfer transfer(Input input, long amount, FeeStep... steps) {
        return new AddressTransfer(List.of(input), List.of(new Output(UNFUNDED, amount)), List.of(steps), 0);
    }

    private String run(FundsTransition spend, TestKey... newKeys) {
        return wire.run(signed(spend, newKeys));
    }

    private IdentityCreateFromAddresses create(IdentityKey... keys) {
        return new IdentityCreateFromAddresses(
                List.of(keys),
                List.of(new Input(A, wire.chain.nonce(A) + 1, 300 * M), new Input(B, wire.chain.nonce(B) + 1, 200 * M)),
                List.of(new Output(UNFUNDED, 100 * M)),
                List.of(new FeeStep(true, 1)),
                0);
    }

    private static IdentityKey master(TestKey key, long id) {
        return key.as(id, Purpose.AUTHENTICATION, SecurityLevel.MASTER);
    }

    private List<Long> balances() {
        return Stream.of(A, B, UNFUNDED).map(wire.chain::balance).toList();
    }

    @Test
    void aSpendHasNoOwnerSoOnlyItsWholeBlockProvesIt() {
        BlockWire node = new BlockWire(wire);
        SignedTransition spend = signed(transfer(new Input(A, 1, 100 * M), 100 * M, FIRST_INPUT));
        long height = node.mine(spend);

        assertThat(node.owned(height, spend.ownerId())).isEmpty();
        assertThat(node.whole(height)).hasSize(1).isEqualTo(node.executed(height));
    }

    @Test
    void theFeeFollowsTheStrategyThroughWhatInputsHaveLeftAndThenOutputs() {
        assertThat(run(new AddressTransfer(
                        List.of(new Input(A, 1, FUNDS - M), new Input(B, 1, M)),
                        List.of(new Output(UNFUNDED, FUNDS)),
                        List.of(FIRST_INPUT, FIRST_OUTPUT),
                        0)))
                .isEqualTo("ok");

        assertThat(wire.lastFee()).isGreaterThan(7 * M);
        assertThat(balances()).containsExactly(0L, FUNDS - M, FUNDS + M - wire.lastFee());
        assertThat(Stream.of(A, B, UNFUNDED).map(wire.chain::nonce)).containsExactly(1L, 1L, 0L);
        wire.devnet.setAddressBalance(A, FUNDS);
        assertThat(run(transfer(new Input(A, 1, M), M, FIRST_INPUT))).isEqualTo("refused 40603");
    }

    @Test
    void aSpendThatAnAddressCannotMakeIsRefusedWithTheReason() {
        AddressTransfer fromNothing = new AddressTransfer(
                List.of(new Input(UNFUNDED, 1, M)), List.of(new Output(A, M)), List.of(FIRST_INPUT), 0);
        List<ConsensusError> errors = Stream.of(
                        fromNothing,
                        transfer(new Input(A, 1, FUNDS + 1), FUNDS + 1, FIRST_INPUT),
                        transfer(new Input(A, 1, FUNDS), FUNDS, FIRST_INPUT),
                        transfer(new Input(A, 2, M), M, FIRST_INPUT))
                .map(spend -> Wire.detail(wire.objection(0, signed(spend).toBytes())))
                .toList();

        assertThat(errors).extracting(ConsensusError::code).containsExactly(40600, 40601, 40602, 40603);
        assertThat(errors).extracting(ConsensusError::isAboutCredits).containsExactly(true, true, true, false);
        assertThat(errors.get(3).fields())
                .isEqualTo(Map.of("address", A.toString(), "sentNonce", 2L, "expectedNonce", 1L));
    }

    @Test
    void theLimitsHold() {
        Input input = new Input(A, 1, M);
        List<Input> many = IntStream.range(0, 17)
                .mapToObj(i -> new Input(PlatformAddress.ofKeyHash(Bytes.fromHex("%040x".formatted(i))), 1, M))
                .toList();

        assertThat(run(new AddressTransfer(many, List.of(), List.of(FIRST_INPUT), 0)))
                .isEqualTo("refused 10800");
        assertThat(wire.run(Signing.spend(transfer(input, M, FIRST_INPUT), List.of())))
                .isEqualTo("refused 10802");
        assertThat(run(new AddressTransfer(
                        List.of(), List.of(new Output(A, M), new Output(B, M)), List.of(FIRST_OUTPUT), 0)))
                .isEqualTo("refused 10803");
        assertThat(run(new AddressTransfer(List.of(input), List.of(), List.of(FIRST_INPUT), 0)))
                .isEqualTo("refused 10804");
        assertThat(run(transfer(input, M))).isEqualTo("refused 10805");
        assertThat(run(transfer(input, M, FIRST_INPUT, FIRST_INPUT))).isEqualTo("refused 10806");
        assertThat(run(transfer(input, M, new FeeStep(false, 1)))).isEqualTo("refused 10807");
        assertThat(run(transfer(
                        input,
                        M,
                        IntStream.range(0, 5)
                                .mapToObj(i -> new FeeStep(true, i))
                                .toArray(FeeStep[]::new))))
                .isEqualTo("refused 10808");
        assertThat(run(transfer(new Input(A, 1, 99_999), M, FIRST_INPUT))).isEqualTo("refused 10809");
        assertThat(run(transfer(input, 499_999, FIRST_INPUT))).isEqualTo("refused 10810");
        assertThat(run(transfer(input, M - 1, FIRST_INPUT))).isEqualTo("refused 10811");
        assertThat(run(new AddressTransfer(List.of(input), List.of(new Output(A, M)), List.of(FIRST_INPUT), 0)))
                .isEqualTo("refused 10816");
        assertThat(wire.run(Signing.spend(transfer(input, M, FIRST_INPUT), List.of(KEYS.get(1)))))
                .isEqualTo("refused 20002");
        assertThat(wire.chain.executed()).isEmpty();
    }

    @Test
    void ofTwoSpendsThatShareAnInputOneRunsAndTheOtherLeavesNoTrace() {
        wire.send(0, signed(transfer(new Input(B, 1, M), M, FIRST_INPUT)));
        wire.send(0, signed(transfer(new Input(B, 1, 2 * M), 2 * M, FIRST_INPUT)));
        assertThat(wire.devnet.node(0).mempoolSize()).isEqualTo(1);

        assertThat(run(create(master(MASTER, 0)), MASTER)).isEqualTo("dropped");

        assertThat(balances()).containsExactly(FUNDS, FUNDS - M - wire.lastFee(), M);
        assertThat(wire.chain.nonce(A)).isZero();
    }

    @Test
    void aScriptAddressSpendsWithEnoughSignaturesInTheOrderOfItsKeys() {
        Bytes script = Bytes.fromHex("52"
                + KEYS.stream()
                        .map(key -> "21" + key.signer().publicKey().toHex())
                        .collect(Collectors.joining()) + "53ae");
        PlatformAddress shared = PlatformAddress.of(
                new ByteWriter().u8(1).raw(Hashes.hash160(script.toArray())).toArray());
        wire.devnet.setAddressBalance(shared, FUNDS);
        AddressTransfer spend = transfer(new Input(shared, 1, M), M, FIRST_INPUT);
        Function<List<Integer>, String> signedBy = signers -> wire.run(Signing.witnessed(
                spend,
                List.of(new Signatures.Witness(
                        signers.stream()
                                .map(i -> Signing.signature(KEYS.get(i).signer(), spend))
                                .toList(),
                        Optional.of(script)))));

        assertThat(Stream.of(List.of(1), List.of(1, 1), List.of(2, 0), List.of(0, 2))
                        .map(signedBy))
                .containsExactly("refused 20002", "refused 20002", "refused 20002", "ok");
    }

    @Test
    void aTopUpGivesAnIdentityWhatItsOutputLeaves() {
        BiFunction<Identifier, Long, String> topUp = (id, change) -> run(new IdentityTopUpFromAddresses(
                List.of(new Input(A, 1, 50 * M)), List.of(new Output(B, change)), id, List.of(FIRST_OUTPUT), 0));

        assertThat(topUp.apply(wire.devnet.contract().id(), 20 * M)).isEqualTo("refused 20000");
        assertThat(topUp.apply(wire.bob.id(), 50 * M - 199_999)).isEqualTo("refused 10815");
        assertThat(topUp.apply(wire.bob.id(), 20 * M)).isEqualTo("ok");

        assertThat(wire.chain.balance(wire.bob.id())).isEqualTo(Devnet.STARTING_BALANCE + 30 * M);
        assertThat(balances()).containsExactly(FUNDS - 50 * M, FUNDS + 20 * M - wire.lastFee(), 0L);
    }

    @Test
    void aCreateMakesAnIdentityOfWhatItsInputsGive() {
        IdentityCreateFromAddresses create = create(master(MASTER, 0));

        assertThat(run(create, MASTER)).isEqualTo("ok");

        assertThat(wire.chain.identity(create.identityId()))
                .hasValue(new Identity(create.identityId(), create.newKeys(), 400 * M, 0));
        assertThat(wire.lastFee()).isGreaterThan(15_500_000);
        assertThat(balances()).containsExactly(FUNDS - 300 * M, FUNDS - 200 * M - wire.lastFee(), 100 * M);
    }

    @Test
    void aCreateWithBadKeysPaysAPenaltyAndSpendsItsNoncesButKeepsItsAmounts() {
        TestKey second = TestKey.of(5);
        IdentityKey taken = IdentityKey.of(
                1,
                Purpose.TRANSFER,
                SecurityLevel.CRITICAL,
                KeyType.ECDSA_HASH160,
                wire.bob.signer().publicKeyHash());
        IdentityCreateFromAddresses first = create(master(MASTER, 0), taken);

        assertThat(run(create())).isEqualTo("refused 10517");
        assertThat(run(create(master(MASTER, 0)), second)).isEqualTo("refused 20009");
        assertThat(run(first, MASTER)).isEqualTo("paid 40207");
        assertThat(run(create(taken))).isEqualTo("paid 10517");
        assertThat(run(create(master(MASTER, 0), master(second, 1)), MASTER, second))
                .isEqualTo("paid 10518");

        long fees = wire.chain.executed().stream()
                .mapToLong(ChainRecord.Executed::fee)
                .sum();
        assertThat(fees).isGreaterThan(30 * M);
        assertThat(balances()).containsExactly(FUNDS, FUNDS - fees, 0L);
        assertThat(Stream.of(A, B).map(wire.chain::nonce)).containsExactly(3L, 3L);
        assertThat(wire.chain.identity(first.identityId())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"13, true, true", "14, false, true", "15, false, false"})
    void aBlockThatMeetsABadSignatureOfANewKeyChargesForItOnlyInOlderProtocols(
            int protocol, boolean createPays, boolean updatePays) {
        State state = State.EMPTY
                .withIdentity(wire.chain.identity(wire.alice.id()).orElseThrow())
                .withBalance(A, FUNDS)
                .withBalance(B, FUNDS);
        BlockInfo block = new BlockInfo(2, 1, Instant.EPOCH, ProtocolVersion.of(protocol), "test");
        IdentityUpdate update = new IdentityUpdate(wire.alice.id(), 1, 1, List.of(master(MASTER, 3)), List.of(), 0);

        List<Verdict> verdicts = Stream.of(
                        signed(create(master(MASTER, 0))), Signing.byKey(update, 0, wire.alice.masterSigner()))
                .map(signed -> Rules.run(state, new Submission(signed.toBytes(), false), block))
                .toList();

        assertThat(verdicts)
                .allMatch(verdict -> !verdict.admitted() && verdict.error().code() == 20009);
        assertThat(verdicts).extracting(verdict -> verdict.after() != null).containsExactly(createPays, updatePays);
    }

    @Test
    void anAddressCannotWithdraw() {
        assertThat(run(new FundsTransition.AddressWithdrawal(
                        List.of(new Input(A, 1, 500 * M)),
                        List.of(),
                        List.of(FIRST_INPUT),
                        1,
                        0,
                        Bytes.fromHex("a914" + "11".repeat(20) + "87"),
                        0)))
                .isEqualTo("refused 10002");
    }

    /** Other SDKs signed these, with scripts and several inputs too. */
    @Test
    void theSpendsOfTheCorpusRunAndThoseOfAssetLocksDoNot() {
        Set<String> ran = new HashSet<>();
        for (JsonNode row : Corpus.rows("identity-transitions")) {
            SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));
            FundsTransition spend = signed.funds().orElseThrow().transition();
            if (row.get("expected").has("assetLock")) {
                assertThat(wire.send(0, signed)).isEqualTo("10002");
            } else if (spend instanceof AddressTransfer || spend instanceof IdentityCreateFromAddresses) {
                State state = State.EMPTY;
                for (Input input : spend.inputs()) {
                    state = state.withAddress(
                            input.address(), new AddressInfo(input.amount() + FUNDS, input.nonce() - 1));
                }
                Verdict verdict = Rules.run(state, new Submission(signed.toBytes(), false), wire.chain.block());
                // The contracts that some keys are bound to are not here.
                assertThat(Optional.ofNullable(verdict.error())
                                .map(ConsensusError::code)
                                .filter(code -> code != 10400))
                        .as(row.get("name").asString())
                        .isEmpty();
                ran.add(spend.operation());
            }
        }
        assertThat(ran).hasSize(2);
    }
}
