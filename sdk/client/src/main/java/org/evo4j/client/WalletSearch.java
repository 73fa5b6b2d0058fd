package org.evo4j.client;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Identity;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.keys.DerivedKey;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Wallet;
import org.evo4j.signing.KeyRing;

/**
 * Finds what a wallet's words own on a network. Every answer is proved.
 *
 * <pre>{@code
 * Author author = WalletSearch.of(client, wallet).identities().get(0).author();
 * }</pre>
 *
 * @since 0.2.0
 */
public final class WalletSearch {
    private static final int IDENTITY_GAP = 5;
    private static final int ADDRESS_GAP = 20;

    /** Anyone can register a key's hash any number of times, and each such identity costs a request. */
    private static final int MOST_CLAIMANTS = 100;

    private final PlatformClient client;
    private final Wallet wallet;

    /**
     * One of the wallet's identities.
     *
     * @param account its place on the wallet's path
     * @param identity as it is now
     * @param author signs each write with a key of the purpose and level that it needs
     */
    public record OwnIdentity(int account, Identity identity, Author author) {}

    /**
     * An address of the wallet's that has been funded at some time.
     *
     * @param key whose address it is
     * @param info its balance and nonce
     */
    public record OwnAddress(DerivedKey key, AddressInfo info) {}

    private WalletSearch(PlatformClient client, Wallet wallet) {
        this.client = client;
        this.wallet = wallet;
    }

    /** Starts a search. The wallet must be for the client's chain. */
    public static WalletSearch of(PlatformClient client, Wallet wallet) {
        if (wallet.chain() != Chain.of(client.network())) {
            throw new IllegalArgumentException("the wallet has the keys of "
                    + wallet.chain().label() + ", which " + client.network() + " does not use");
        }
        return new WalletSearch(client, wallet);
    }

    /** Returns the identities, until five accounts in a row have none. */
    public List<OwnIdentity> identities() {
        List<OwnIdentity> found = new ArrayList<>();
        for (int account = 0, end = IDENTITY_GAP; account < end; account++) {
            Optional<OwnIdentity> own = identity(account);
            if (own.isPresent()) {
                found.add(own.get());
                end = account + 1 + IDENTITY_GAP;
            }
        }
        return List.copyOf(found);
    }

    /** Returns the identity that has an account's first key. One that has only that key's hash counts if the wallet has all its keys that can sign. Anyone can make more of those, so the one with the most credits is taken. */
    public Optional<OwnIdentity> identity(int account) {
        Bytes hash = wallet.key(KeyRole.IDENTITY, account, 0).publicKeyHash();
        return client.identityByPublicKeyHash(hash)
                .or(() -> client.identitiesByNonUniquePublicKeyHash(hash)
                        .limit(MOST_CLAIMANTS)
                        .filter(identity -> isControlledBy(account, identity))
                        .max(Comparator.comparingLong(Identity::balance)))
                .map(identity -> new OwnIdentity(
                        account, identity, new Author(identity.id(), KeyRing.of(wallet.identitySigners(account)))));
    }

    /** Returns the addresses on both paths that wallets use: in each account until twenty in a row are unused, and until an account has none. */
    public List<OwnAddress> addresses() {
        List<OwnAddress> found = new ArrayList<>();
        for (KeyRole role : List.of(KeyRole.ADDRESS, KeyRole.BIP44)) {
            int account = 0;
            while (found.addAll(addresses(role, account))) {
                account++;
            }
        }
        return List.copyOf(found);
    }

    private List<OwnAddress> addresses(KeyRole role, int account) {
        List<OwnAddress> found = new ArrayList<>();
        for (int from = 0, end = ADDRESS_GAP; from < end; ) {
            List<DerivedKey> keys = IntStream.range(from, end)
                    .mapToObj(index -> wallet.key(role, account, index))
                    .toList();
            Map<PlatformAddress, AddressInfo> used = client.addresses(
                    keys.stream().map(DerivedKey::platformAddress).toList());
            for (DerivedKey key : keys) {
                from++;
                AddressInfo info = used.get(key.platformAddress());
                if (info != null) {
                    found.add(new OwnAddress(key, info));
                    end = from + ADDRESS_GAP;
                }
            }
        }
        return found;
    }

    /** A key that signs documents can spend too, by buying its holder's. */
    private boolean isControlledBy(int account, Identity identity) {
        Set<Bytes> own = IntStream.range(0, Wallet.KEYS_PER_IDENTITY)
                .mapToObj(index -> wallet.key(KeyRole.IDENTITY, account, index))
                .flatMap(key -> Stream.of(key.publicKey(), key.publicKeyHash()))
                .collect(Collectors.toSet());
        return identity.publicKeys().stream()
                .filter(key -> key.disabledAt().isEmpty()
                        && key.purpose() != Purpose.ENCRYPTION
                        && key.purpose() != Purpose.DECRYPTION)
                .allMatch(key -> own.contains(key.data()));
    }
}
