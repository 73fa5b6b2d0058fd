package org.evo4j.outbox;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.funds.FundsTransition;
import org.evo4j.identity.Chain;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.KeyRule;
import org.evo4j.testkit.TestKey;
import org.evo4j.write.ContractRequest;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;

/** Writes of every kind that an identity or an address makes outside contracts. Many payments are equal. */
final class CreditWorkload extends PaymentWorkload {
    private static final long FUNDS = 500_000_000_000L;

    private final PlatformAddress source = addressOf(1);

    CreditWorkload(World world, Random random) {
        super(world, random);
        devnet.setAddressBalance(source, FUNDS);
        List<Identifier> identities =
                List.of(devnet.addIdentity(7).id(), devnet.addIdentity(7).id());
        List<PlatformAddress> addresses = List.of(addressOf(2), addressOf(3));
        identities.forEach(id -> balances.put(id, 7L));
        addresses.forEach(each -> balances.put(each.authorId(), 0L));

        for (int i = 0, count = 10 + random.nextInt(70); i < count; i++) {
            long credits = 2_000_000L + (random.nextBoolean() ? 0 : random.nextInt(1_000_000));
            Identifier payee = identities.get(random.nextInt(2));
            Map<PlatformAddress, Long> outputs = random.nextBoolean()
                    ? Map.of(addresses.get(random.nextInt(2)), credits)
                    : Map.of(addresses.get(0), credits, addresses.get(1), credits + 1);
            Map<Identifier, Long> toAddresses = outputs.entrySet().stream()
                    .collect(Collectors.toMap(output -> output.getKey().authorId(), Map.Entry::getValue));
            String key = "write-" + i;
            items.add(
                    switch (random.nextInt(20)) {
                        case 0, 1, 2 ->
                            new Item(key, new CreditRequest.TransferToAddresses(outputs), identity, toAddresses);
                        case 3, 4 ->
                            new Item(
                                    key,
                                    new CreditRequest.Withdraw(
                                            CoreAddress.ofKeyHash(hashOf(4), Chain.TESTNET), credits),
                                    identity,
                                    Map.of());
                        case 5, 6 -> new Item(key, new CreditRequest.AddressTransfer(outputs), address, toAddresses);
                        case 7 ->
                            new Item(key, new IdentityRequest.TopUp(payee, credits), address, Map.of(payee, credits));
                        case 8 ->
                            new Item(
                                    key,
                                    new IdentityRequest.Create(
                                            List.of(hashKey(0, SecurityLevel.MASTER, 100 + i)), credits),
                                    address,
                                    Map.of());
                        case 9 ->
                            new Item(
                                    key,
                                    new IdentityRequest.UpdateKeys(
                                            List.of(hashKey(10L + i, SecurityLevel.HIGH, 100 + i)), List.of()),
                                    identity,
                                    Map.of());
                        case 10 ->
                            new Item(
                                    key,
                                    new ContractRequest.Create(DataContract.fromJson(World.SCHEMAS).toBuilder()
                                            .description(key)
                                            .build()),
                                    identity,
                                    Map.of());
                        default ->
                            new Item(key, new CreditRequest.Transfer(payee, credits), identity, Map.of(payee, credits));
                    });
        }
    }

    @Override
    void setFunds(boolean plenty) {
        long credits = plenty ? 10 * FUNDS : random.nextInt(3) * 15_000_000L;
        devnet.setBalance(identity.id(), credits);
        devnet.setAddressBalance(source, credits);
    }

    @Override
    void rivalPays() {
        long nonce = devnet.chain().identityNonce(identity.id()).tip() + 1 + random.nextInt(3);
        world.send(signer(KeyRule.forPayments())
                .sign(
                        new FundsTransition.CreditTransfer(
                                identity.id(), world.author(1).id(), 100_000, nonce, 0),
                        Bytes.EMPTY));
    }

    @Override
    long balance(Identifier payee) {
        return PlatformAddress.ofAuthor(payee)
                .map(devnet.chain()::balance)
                .orElseGet(() -> devnet.chain().balance(payee));
    }

    private static PlatformAddress addressOf(int key) {
        return TestKey.of(key).address();
    }

    private static IdentityKey hashKey(long id, SecurityLevel level, int number) {
        return IdentityKey.of(id, Purpose.AUTHENTICATION, level, KeyType.ECDSA_HASH160, hashOf(number));
    }

    private static Bytes hashOf(int key) {
        return TestKey.of(key).signer().publicKeyHash();
    }
}
