package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.identity.Chain;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.keys.DerivedKey;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Mnemonic;
import org.evo4j.keys.Wallet;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;
import org.evo4j.write.WriteRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Payments in two phases, without an outbox and without block proofs. */
class DirectPaymentTest {
    private static final long AMOUNT = 5_000_000;

    private final Devnet devnet = Devnet.builder().protocol(14).virtualTime().start();
    private final Author payer =
            new Author(devnet.identity(0).id(), devnet.identity(0).keyRing());
    private final Identifier payee = devnet.addIdentity(0).id();
    private final CreditRequest payment = new CreditRequest.Transfer(payee, AMOUNT);
    private final List<PlatformClient> clients = new ArrayList<>();
    private final PlatformClient client = start(true);

    private PlatformClient start(boolean soleWriter) {
        ClientBuilder builder =
                PlatformClient.builder(devnet.network()).time(devnet.time()).random(new Random(clients.size()));
        clients.add((soleWriter ? builder.soleWriterOf(payer.id()) : builder).build());
        return clients.get(clients.size() - 1);
    }

    @AfterEach
    void stop() {
        clients.forEach(PlatformClient::close);
        devnet.close();
    }

    private SignedTransition prepare(PlatformClient by) {
        return by.prepare(payment, payer, WriteOptions.defaults());
    }

    @Test
    void storedBytesArePaidOnceAlsoAfterARestart() {
        devnet.fault(Fault.LOSE_REPLY, 0.7);
        SignedTransition signed = prepare(client);

        assertThat(client.broadcastAndWait(signed)).isInstanceOf(Outcome.Committed.class);
        assertThat(start(true).broadcastAndWait(SignedTransition.fromBytes(signed.toBytes())))
                .isInstanceOf(Outcome.Committed.class);
        assertThat(start(false).broadcastAndWait(signed)).isInstanceOf(Outcome.Undecidable.class);
        assertThat(devnet.chain().balance(payee)).isEqualTo(AMOUNT);
    }

    @Test
    void aPaymentWhoseNonceARestartedClientGaveAwayIsNotCommitted() {
        SignedTransition forgotten = prepare(client);
        PlatformClient restarted = start(true);
        SignedTransition equal = prepare(restarted);
        assertThat(equal.nonce()).isEqualTo(forgotten.nonce());

        assertThat(restarted.broadcastAndWait(equal)).isInstanceOf(Outcome.Committed.class);
        assertThat(start(true).broadcastAndWait(forgotten)).isNotInstanceOf(Outcome.Committed.class);
        assertThat(devnet.chain().balance(payee)).isEqualTo(AMOUNT);
    }

    @Test
    void oneRecordCommitsOnlyOneOfTwoEqualWithdrawals() {
        CreditRequest withdrawal = new CreditRequest.Withdraw(
                CoreAddress.ofKeyHash(TestKey.of(2).signer().publicKeyHash(), Chain.TESTNET), AMOUNT);
        SignedTransition forgotten = client.prepare(withdrawal, payer, WriteOptions.defaults());
        PlatformClient restarted = start(true);

        assertThat(restarted.broadcastAndWait(restarted.prepare(withdrawal, payer, WriteOptions.defaults())))
                .isInstanceOf(Outcome.Committed.class);
        assertThat(start(true).broadcastAndWait(forgotten)).isNotInstanceOf(Outcome.Committed.class);
    }

    @Test
    void itIsRefusedWithoutASoleWriterARecipientOrTheCreditsForAllInFlight() {
        assertThatThrownBy(() -> prepare(start(false)))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("soleWriterOf");
        assertThatThrownBy(() -> client.prepare(
                        new CreditRequest.Transfer(Identifier.of(new byte[32]), AMOUNT),
                        payer,
                        WriteOptions.defaults()))
                .isInstanceOf(RefusedException.class);

        devnet.setBalance(payer.id(), 3 * AMOUNT);
        prepare(client);
        prepare(client);
        assertThatThrownBy(() -> prepare(client))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.error().isAboutCredits()).isTrue());

        devnet.setBalance(payer.id(), Devnet.STARTING_BALANCE);
        assertThat(prepare(client).nonce())
                .as("a failed prepare costs no nonce")
                .isEqualTo(3);
    }

    @Test
    void aRejectedPaymentKeepsItsNonceForItsRetry() {
        SignedTransition rejected = prepare(client);
        devnet.setBalance(payer.id(), 0);
        assertThat(client.broadcastAndWait(rejected)).isInstanceOf(Outcome.Rejected.class);
        devnet.setBalance(payer.id(), Devnet.STARTING_BALANCE);

        assertThat(prepare(client).nonce()).isEqualTo(2);
        assertThat(client.prepareContractCreate(devnet.contract(), payer).nonce())
                .isEqualTo(3);
        assertThat(client.broadcastAndWait(client.prepareRetry(rejected, payer)))
                .isInstanceOf(Outcome.Committed.class);
        assertThat(devnet.chain().balance(payee)).isEqualTo(AMOUNT);
    }

    @Test
    void aReleasedPaymentGivesItsNonceBack() {
        assertThat(client.release(prepare(client))).isTrue();
        SignedTransition next = prepare(client);

        assertThat(next.nonce()).isEqualTo(1);
        assertThat(client.broadcastAndWait(next)).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void aSkippedPaymentHasFailedAndAnAgedOneIsUndecidable() {
        SignedTransition lost = prepare(client);
        for (long nonce : List.of(2L, 25L)) {
            client.broadcastAndWait(
                    client.prepare(payment, payer, WriteOptions.defaults().withNonce(nonce)));
        }
        assertThat(client.waitForResponse(lost)).isInstanceOf(Outcome.Failed.class);

        client.broadcastAndWait(prepare(client));
        assertThat(client.waitForResponse(lost)).isInstanceOf(Outcome.Undecidable.class);
    }

    @Test
    void badAmountsAndAuthorsAreNamed() {
        Author address = Author.ofAddress(TestKey.of(1).signer());
        Map<WriteRequest, String> problems = Map.of(
                new CreditRequest.Transfer(payee, 99_999), "at least 100000",
                new CreditRequest.Transfer(payee, Long.MAX_VALUE), "at most",
                new CreditRequest.Transfer(payer.id(), AMOUNT), "cannot pay itself",
                new CreditRequest.TransferToAddresses(Map.of()), "1 to 128 addresses",
                new CreditRequest.TransferToAddresses(Map.of(TestKey.of(2).address(), -1L)), "at least 500000",
                new IdentityRequest.TopUp(payee, AMOUNT), "Author.ofAddress");

        problems.forEach(
                (request, problem) -> assertThatThrownBy(() -> client.prepare(request, payer, WriteOptions.defaults()))
                        .hasMessageContaining(problem));
        assertThatThrownBy(() ->
                        client.prepare(payment, address, WriteOptions.defaults().acceptingUndecidable()))
                .hasMessageContaining("must be an identity");
    }

    @Test
    void wordsFindTheirAddressesAndIdentitiesAndNoImpostor() {
        Wallet wallet = Wallet.of(Mnemonic.parse("abandon ".repeat(11) + "about"), Chain.TESTNET);
        List<DerivedKey> funded = List.of(
                wallet.key(KeyRole.ADDRESS, 0, 19),
                wallet.key(KeyRole.ADDRESS, 0, 39),
                wallet.key(KeyRole.BIP44, 0, 0));
        funded.forEach(key -> devnet.setAddressBalance(key.platformAddress(), Devnet.STARTING_BALANCE));
        devnet.setAddressBalance(wallet.key(KeyRole.ADDRESS, 0, 60).platformAddress(), AMOUNT);
        IdentityKey hashOnly = IdentityKey.of(
                0,
                Purpose.AUTHENTICATION,
                SecurityLevel.MASTER,
                KeyType.ECDSA_HASH160,
                wallet.key(KeyRole.IDENTITY, 0, 0).publicKeyHash());
        devnet.addIdentity(0, List.of(hashOnly, TestKey.of(9).as(1, Purpose.TRANSFER, SecurityLevel.CRITICAL)));
        devnet.addIdentity(0, List.of(hashOnly, TestKey.of(10).as(1, Purpose.AUTHENTICATION, SecurityLevel.HIGH)));

        Outcome created = client.broadcastAndWait(client.prepare(
                new IdentityRequest.Create(wallet.newIdentityKeys(4), AMOUNT),
                Author.ofAddress(funded.get(0).signer(), wallet.identitySigners(4)),
                WriteOptions.defaults()));

        WalletSearch search = WalletSearch.of(client, wallet);
        assertThat(search.addresses()).extracting(WalletSearch.OwnAddress::key).isEqualTo(funded);
        assertThat(search.identities())
                .extracting(own -> own.identity().id())
                .containsExactly(created.orElseThrow().transition().identityId().orElseThrow());
    }

    @Test
    void wordsFindAnIdentityThatHasOnlyTheHashesOfTheirKeys() {
        Wallet wallet = Wallet.of(Mnemonic.parse("abandon ".repeat(11) + "about"), Chain.TESTNET);
        List<IdentityKey> hashes = wallet.newIdentityKeys(0).stream()
                .limit(4)
                .map(key -> IdentityKey.of(
                        key.id(),
                        key.purpose(),
                        key.securityLevel(),
                        KeyType.ECDSA_HASH160,
                        wallet.key(KeyRole.IDENTITY, 0, (int) key.id()).publicKeyHash()))
                .toList();
        devnet.addIdentity(1, hashes);
        IntStream.range(0, 8).forEach(any -> devnet.addIdentity(0, hashes.subList(0, 1)));

        assertThat(WalletSearch.of(client, wallet).identities())
                .extracting(own -> own.identity().publicKeys())
                .containsExactly(hashes);
    }
}
