package org.evo4j.testkit.chain;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.testkit.merk.Stored;

/**
 * All that the chain holds after some block. Immutable.
 *
 * @param grove laid out as Platform's, on the paths that proofs visit
 * @param contracts the grove's contracts, decoded
 * @param feeMultiplier in thousandths, for the action fees that follow it
 */
public record State(Merk grove, Map<Identifier, DataContract> contracts, long feeMultiplier) {
    private static final int BALANCES = 0x60;

    /** Trees that are never removed, so that absence is proved below the root, as on a real network. */
    private static final int[] ROOT_TREES = {0x40, 0x20, BALANCES, 0x10, 0x70, 0x08, 0x18, 0x58, 0x68};

    public static final State EMPTY = empty();

    private static State empty() {
        Merk grove = Merk.EMPTY;
        for (int tree : ROOT_TREES) {
            grove = grove.put(List.of(key(tree)), tree == BALANCES ? Merk.EMPTY_SUMMED : Merk.EMPTY);
        }
        grove = grove.put(DrivePaths.addresses().subList(0, 1), Merk.EMPTY_SUMMED)
                .put(DrivePaths.addresses(), Merk.EMPTY_COUNTED);
        Identifier any = DataContract.UNASSIGNED;
        for (List<Bytes> byToken : List.of(
                DrivePaths.tokenBalances(),
                DrivePaths.tokenInfos(),
                DrivePaths.tokenStatuses(),
                DrivePaths.tokenPrices(),
                DrivePaths.tokenContractInfo(any).subList(0, 2))) {
            grove = grove.put(byToken, Merk.EMPTY);
        }
        grove = grove.put(DrivePaths.tokenSupply(any).subList(0, 2), Merk.EMPTY_SUMMED);
        return new State(grove, Map.of(), 1000);
    }

    public State withFeeMultiplier(long permille) {
        return new State(grove, contracts, permille);
    }

    public Optional<Identity> identity(Identifier id) {
        if (!hasIdentity(id)) {
            return Optional.empty();
        }
        List<IdentityKey> keys = grove.items(PathQuery.of(DrivePaths.keys(id), Query.all(true))).stream()
                .map(key -> IdentityKey.fromBytes(key.toArray()))
                .toList();
        return Optional.of(new Identity(id, keys, balance(id), number(DrivePaths.revision(id))));
    }

    Optional<IdentityKey> key(Identifier id, long keyId) {
        return grove.item(under(DrivePaths.keys(id), DrivePaths.keyId(keyId)))
                .map(key -> IdentityKey.fromBytes(key.toArray()));
    }

    public boolean hasIdentity(Identifier id) {
        return grove.get(DrivePaths.balance(id)) != null;
    }

    /** Adds an identity, or changes its keys. Its nonces stay. */
    public State withIdentity(Identity identity) {
        Identifier id = identity.id();
        State state = withBalance(id, identity.balance()).withNumber(DrivePaths.revision(id), identity.revision());
        if (!hasIdentity(id)) {
            state = state.withNumber(DrivePaths.identityNonce(id), 0);
        }
        for (IdentityKey key : identity.publicKeys()) {
            state = state.withKey(id, key);
        }
        return state;
    }

    private State withKey(Identifier id, IdentityKey key) {
        List<Bytes> path = under(DrivePaths.keys(id), DrivePaths.keyId(key.id()));
        State state = grove.item(path)
                .map(replaced -> remove(indexEntry(id, IdentityKey.fromBytes(replaced.toArray())), 1))
                .orElse(this);
        return state.put(path, item(key.toBytes()))
                .put(indexEntry(id, key), new Stored.Item(isUnique(key) ? id.bytes() : Bytes.EMPTY));
    }

    private static List<Bytes> indexEntry(Identifier id, IdentityKey key) {
        return isUnique(key)
                ? DrivePaths.uniqueKeyHash(hash(key))
                : under(DrivePaths.sharedKeyHash(hash(key)), id.bytes());
    }

    /** Whether the identity holds the key itself, which no other may then hold, rather than its hash. */
    static boolean isUnique(IdentityKey key) {
        return key.type() == KeyType.ECDSA_SECP256K1
                || key.type() == KeyType.BLS12_381
                || key.type() == KeyType.UNKNOWN;
    }

    static Bytes hash(IdentityKey key) {
        return isUnique(key) ? Bytes.of(Hashes.hash160(key.data().toArray())) : key.data();
    }

    public Optional<AddressInfo> address(PlatformAddress address) {
        return grove.get(under(DrivePaths.addresses(), address.bytes())) instanceof Stored.SummedItem item
                ? Optional.of(new AddressInfo(
                        item.sum(),
                        Integer.toUnsignedLong(
                                ByteBuffer.wrap(item.value().toArray()).getInt())))
                : Optional.empty();
    }

    /** What an address holds, which is nothing if it was never funded. */
    public AddressInfo addressOrEmpty(PlatformAddress address) {
        return address(address).orElse(new AddressInfo(0, 0));
    }

    /** Sets an address's credits. Its nonce stays. */
    public State withBalance(PlatformAddress address, long credits) {
        return withAddress(
                address, new AddressInfo(credits, addressOrEmpty(address).nonce()));
    }

    public State withAddress(PlatformAddress address, AddressInfo info) {
        Bytes nonce =
                Bytes.of(new ByteWriter().fixed(info.nonce(), Integer.BYTES).toArray());
        return put(under(DrivePaths.addresses(), address.bytes()), new Stored.SummedItem(nonce, info.balance()));
    }

    State addCredits(PlatformAddress address, long credits) {
        return credits == 0
                ? this
                : withBalance(address, addressOrEmpty(address).balance() + credits);
    }

    public long balance(Identifier id) {
        return sum(DrivePaths.balance(id));
    }

    public State withBalance(Identifier id, long credits) {
        return put(DrivePaths.balance(id), new Stored.Sum(credits));
    }

    State addCredits(Identifier id, long credits) {
        return credits == 0 ? this : withBalance(id, balance(id) + credits);
    }

    public Optional<DataContract> contract(Identifier id) {
        return Optional.ofNullable(contracts.get(id));
    }

    /** Returns the 64-bit number at a path, such as a nonce's, or 0. */
    public long number(List<Bytes> path) {
        return grove.item(path)
                .map(bytes -> ByteBuffer.wrap(bytes.toArray()).getLong())
                .orElse(0L);
    }

    State withNumber(List<Bytes> path, long number) {
        return put(path, item(new ByteWriter().fixed(number, 8).toArray()));
    }

    State put(List<Bytes> path, Stored value) {
        return new State(grove.put(path, value), contracts, feeMultiplier);
    }

    State put(List<Bytes> path, Stored value, IntFunction<Merk> trees) {
        return new State(grove.put(path, value, trees), contracts, feeMultiplier);
    }

    /** Where the simulator keeps a list for itself, among Platform's miscellany. No proof leads there. */
    static List<Bytes> notes(String name) {
        return List.of(key(0x68), DrivePaths.name(name));
    }

    State putIfAbsent(List<Bytes> path, Stored value) {
        return grove.get(path) == null ? put(path, value) : this;
    }

    State remove(List<Bytes> path, int keptKeys) {
        return new State(grove.remove(path, keptKeys), contracts, feeMultiplier);
    }

    long sum(List<Bytes> path) {
        return grove.get(path) instanceof Stored.Sum sum ? sum.value() : 0;
    }

    static Stored.Item item(byte[] bytes) {
        return new Stored.Item(Bytes.of(bytes));
    }

    static Bytes key(int value) {
        return Bytes.of(new byte[] {(byte) value});
    }

    /** A number as a key that sorts like it: big-endian, with the top bit flipped. */
    public static Bytes sortable(long number) {
        return Bytes.of(new ByteWriter().fixed(number ^ Long.MIN_VALUE, 8).toArray());
    }

    public static List<Bytes> under(List<Bytes> path, Bytes... keys) {
        List<Bytes> longer = new ArrayList<>(path);
        Collections.addAll(longer, keys);
        return longer;
    }
}
