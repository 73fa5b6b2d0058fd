package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.engine.ClientEngine;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.funds.WithdrawalDocuments;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Withdrawal;
import org.evo4j.nonce.NonceState;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.Signer;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressReadTest extends Scene {
    private static final TestKey KEY = TestKey.of(1);
    private static final PlatformAddress FUNDED = KEY.address();
    private static final PlatformAddress ABSENT = TestKey.of(2).address();

    private static PlatformAddress numbered(int number) {
        return PlatformAddress.ofKeyHash(Bytes.fromHex("%040x".formatted(number)));
    }

    /** Signs with the one key that the client names for the sender, and sends. */
    private SignedTransition run(Identifier sender, Signer signer, FundsTransition transition) {
        ClientEngine engine = (ClientEngine) client.engine();
        List<IdentityKey> keys = engine.state().keys(sender, engine.deadline(engine.policy()));
        SignedTransition signed = TransitionSigner.choose(signer, keys, KeyRule.forPayments(), Instant.EPOCH)
                .sign(transition, Bytes.EMPTY);
        client.broadcaster().broadcastAndWait(signed);
        return signed;
    }

    @ParameterizedTest
    @CsvSource({"11, true", "15, true", "15, false"})
    void readsAddressesAHundredARequest(int protocol, boolean proved) {
        DevnetBuilder network = network().protocol(protocol).fund(FUNDED, 0);
        IntStream.range(0, 100).forEach(i -> network.fund(numbered(2 * i), 1L << 40 | i));
        start(network);
        PlatformClient reader = proved ? client : connect(ClientBuilder::trustNodesWithoutProofs);
        List<PlatformAddress> descending =
                IntStream.range(0, 200).mapToObj(i -> numbered(199 - i)).toList();

        Map<PlatformAddress, AddressInfo> found = reader.addresses(
                Stream.concat(descending.stream(), descending.stream()).toList());

        assertThat(found.keySet())
                .containsExactlyElementsOf(IntStream.range(0, 100)
                        .mapToObj(i -> numbered(198 - 2 * i))
                        .toList());
        assertThat(found).containsEntry(numbered(14), new AddressInfo(1L << 40 | 7, 0));
        assertThat(reader.addresses(List.of())).isEmpty();
        assertThat(devnet.chain().requests(Rpc.ADDRESSES)).isEqualTo(2);
        assertThat(reader.address(FUNDED)).hasValue(new AddressInfo(0, 0));
        assertThat(reader.address(ABSENT)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"BAD_PROOF", "WRONG_ANSWER"})
    void noNodeCanMakeAFundedAddressLookAbsent(Fault fault) {
        devnet.setAddressBalance(FUNDED, 5);
        devnet.fault(fault, 1);

        assertThatThrownBy(() -> client.address(FUNDED)).isInstanceOf(NodesUnavailableException.class);
        assertThatThrownBy(() -> stranger().addresses(List.of(FUNDED, ABSENT)))
                .isInstanceOf(NodesUnavailableException.class);
    }

    @Test
    void anAddressAsAuthorHasABalanceANonceAndOneKeyButIsNoIdentity() {
        ClientEngine engine = (ClientEngine) client.engine();
        devnet.setAddressBalance(FUNDED, 100_000_000);
        assertThat(client.balance(ABSENT.authorId())).hasValue(0);
        assertThat(client.identityNonce(ABSENT.authorId())).isEqualTo(NonceState.UNUSED);

        run(
                FUNDED.authorId(),
                KEY.signer(),
                new AddressTransfer(
                        List.of(new Input(FUNDED, 1, 600_000)),
                        List.of(new Output(ABSENT, 600_000)),
                        List.of(new FeeStep(true, 0)),
                        0));

        assertThat(client.identityNonce(FUNDED.authorId())).isEqualTo(new NonceState(1));
        assertThat(client.balance(ABSENT.authorId())).hasValue(600_000);
        assertThat(client.address(FUNDED))
                .hasValue(new AddressInfo(devnet.chain().balance(FUNDED), 1));
        assertThat(engine.state().identityExists(FUNDED.authorId(), engine.deadline(engine.policy())))
                .isFalse();
        assertThat(devnet.chain().requests(Rpc.KEYS)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 15})
    void followsAWithdrawalThroughEveryStatus(int protocol) {
        start(network().protocol(protocol));
        Identifier id = run(
                        author.id(),
                        devnet.identity(0).transferSigner(),
                        new CreditWithdrawal(
                                1,
                                author.id(),
                                7_000_000_000L,
                                1,
                                0,
                                Optional.of(Bytes.fromHex("a914" + "11".repeat(20) + "87")),
                                1,
                                0))
                .withdrawalId()
                .orElseThrow();

        assertThat(client.withdrawal(id))
                .hasValue(new Withdrawal(id, author.id(), 7_000_000_000L, Withdrawal.Status.QUEUED));
        for (Withdrawal.Status status : WithdrawalDocuments.STATUSES) {
            devnet.setWithdrawalStatus(id, status);
            assertThat(client.withdrawal(id).map(Withdrawal::status)).hasValue(status);
        }
        assertThat(client.withdrawal(author.id())).isEmpty();

        DocumentType type = client.documentType(FundsTransition.WITHDRAWALS, FundsTransition.WITHDRAWAL_TYPE);
        Document stored = client.document(type, id).orElseThrow();
        devnet.insert(List.of(stored.with("status", 6)));
        assertThat(client.withdrawal(id).map(Withdrawal::status)).hasValue(Withdrawal.Status.UNKNOWN);
    }
}
