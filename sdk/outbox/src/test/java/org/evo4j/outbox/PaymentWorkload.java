package org.evo4j.outbox;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/** The writes of one {@link PaymentSimulation}, what disturbs them, and the balances that they change. */
abstract class PaymentWorkload {
    private static final int SPARE_KEYS = 3;

    final World world;
    final Devnet devnet;
    final Random random;
    final Author identity;
    final Author address = Author.ofAddress(TestKey.of(1).signer());
    final List<Item> items = new ArrayList<>();

    /** What each holder would have if none of the items ran. An address stands under its author's id. */
    final Map<Identifier, Long> balances = new LinkedHashMap<>();

    private int rotations;

    /** {@code pays} is what it adds to whom, if it runs. */
    record Item(String key, WriteRequest request, Author author, Map<Identifier, Long> pays) {}

    PaymentWorkload(World world, Random random) {
        this.world = world;
        this.devnet = world.devnet;
        this.random = random;
        PrivateKeySigner[] spares = IntStream.range(0, SPARE_KEYS)
                .mapToObj(i -> TestKey.of(50 + i).signer())
                .toArray(PrivateKeySigner[]::new);
        this.identity =
                new Author(devnet.identity(0).id(), devnet.identity(0).keyRing().with(spares));
    }

    /** Takes away what the payments need, or gives it back. */
    abstract void setFunds(boolean plenty);

    /** Sends a payment as another writer with the same identity. */
    abstract void rivalPays();

    abstract long balance(Identifier holder);

    /** What a transition of {@link #rivalPays} that has run adds to whom. */
    Map<Identifier, Long> paidByRival(SignedTransition signed) {
        return Map.of();
    }

    /** Replaces one of the keys that sign payments with one that the author holds too. */
    void rotateKey() {
        List<IdentityKey> keys = keys().stream()
                .filter(key -> key.disabledAt().isEmpty() && key.securityLevel() == SecurityLevel.CRITICAL)
                .toList();
        IdentityKey old = keys.get(random.nextInt(keys.size()));
        if (rotations < SPARE_KEYS) {
            devnet.putKey(
                    identity.id(), TestKey.of(50 + rotations).as(3 + rotations, old.purpose(), SecurityLevel.CRITICAL));
            devnet.putKey(identity.id(), old.disabled(1));
            rotations++;
        }
    }

    boolean hasRotatedKeys() {
        return rotations > 0;
    }

    TransitionSigner signer(KeyRule rule) {
        return TransitionSigner.choose(identity.signer(), keys(), rule, Instant.EPOCH);
    }

    private List<IdentityKey> keys() {
        return devnet.chain().identity(identity.id()).orElseThrow().publicKeys();
    }
}
