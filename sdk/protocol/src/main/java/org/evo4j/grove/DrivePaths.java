package org.evo4j.grove;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;

/** Where Platform keeps things in the grove. Each path ends with the key of the thing itself. */
public final class DrivePaths {
    /** The key of the main entry among its siblings: a contract, a type's documents, the end of an index. */
    public static final Bytes MAIN = key(0x00);

    /** Among a contest's keys, the item that says how the vote stands. Every other key is a choice. */
    public static final Bytes POLL = choice(0);
    /** Among a contest's keys, the choice to abstain. */
    public static final Bytes ABSTAIN = choice(1);
    /** Among a contest's keys, the choice to give the value to nobody. */
    public static final Bytes LOCK = choice(2);
    /** Under a choice, the sum tree of its votes. A contender's document is beside it, under {@link #MAIN}. */
    public static final Bytes TALLY = key(0x01);

    private static final Bytes SHARED_KEY_HASHES = key(0x08);
    private static final Bytes TOKENS = key(0x10);
    private static final Bytes UNIQUE_KEY_HASHES = key(0x18);
    private static final Bytes IDENTITIES = key(0x20);
    private static final Bytes ADDRESSES = key(0x38);
    private static final Bytes CONTRACTS = key(0x40);
    private static final Bytes GROUP_ACTIONS = key(0x58);
    private static final Bytes BALANCES = key(0x60);
    private static final Bytes MISCELLANY = key(0x68);
    private static final Bytes VOTES = key(0x70);

    /** How many keys lead to the tree of a {@linkplain #documentType document type}. */
    public static final int TYPE_DEPTH = 4;

    private DrivePaths() {}

    public static List<Bytes> balance(Identifier identity) {
        return List.of(BALANCES, identity.bytes());
    }

    public static List<Bytes> revision(Identifier identity) {
        return List.of(IDENTITIES, identity.bytes(), key(0xc0));
    }

    public static List<Bytes> identityNonce(Identifier identity) {
        return List.of(IDENTITIES, identity.bytes(), key(0x40));
    }

    public static List<Bytes> contractNonce(Identifier identity, Identifier contract) {
        return List.of(IDENTITIES, identity.bytes(), key(0x20), contract.bytes(), MAIN);
    }

    /** The tree of an identity's keys, by {@link #keyId}. */
    public static List<Bytes> keys(Identifier identity) {
        return List.of(IDENTITIES, identity.bytes(), key(0x80));
    }

    public static Bytes keyId(long id) {
        return Bytes.of(new ByteWriter().leb128(id).toArray());
    }

    public static List<Bytes> uniqueKeyHash(Bytes hash) {
        return List.of(UNIQUE_KEY_HASHES, hash);
    }

    /** The tree of the identities that hold a key which need not be unique. */
    public static List<Bytes> sharedKeyHash(Bytes hash) {
        return List.of(SHARED_KEY_HASHES, hash);
    }

    /** The tree of the funded addresses, by their 21 bytes. */
    public static List<Bytes> addresses() {
        return List.of(ADDRESSES, name("c"));
    }

    /** A contract, or the tree of its versions by time if it keeps history. */
    public static List<Bytes> contract(Identifier contract) {
        return List.of(CONTRACTS, contract.bytes(), MAIN);
    }

    /** The tree that holds a type's documents under {@link #MAIN}, and its indexes by first property. */
    public static List<Bytes> documentType(Identifier contract, String type) {
        return List.of(CONTRACTS, contract.bytes(), key(0x01), name(type));
    }

    /** The tree of the documents with these keys for an index's first properties. The caller may add to the list. */
    public static List<Bytes> index(Identifier contract, String type, List<String> properties, List<Bytes> keys) {
        List<Bytes> path = new ArrayList<>(documentType(contract, type));
        for (int i = 0; i < keys.size(); i++) {
            path.add(name(properties.get(i)));
            path.add(keys.get(i));
        }
        return path;
    }

    /** Where a document waits while masternodes vote on it. */
    public static List<Bytes> contestedDocument(Identifier contract, String type, Identifier document) {
        return List.of(VOTES, name("c"), name("p"), contract.bytes(), name(type), MAIN, document.bytes());
    }

    /** The tree of the vote on one value of a type's contested index, which has a key for each of its properties. */
    public static List<Bytes> contest(Identifier contract, String type, List<Bytes> indexKeys) {
        List<Bytes> path =
                new ArrayList<>(List.of(VOTES, name("c"), name("p"), contract.bytes(), name(type), key(0x01)));
        path.addAll(indexKeys);
        return List.copyOf(path);
    }

    public static List<Bytes> tokenBalances() {
        return List.of(TOKENS, key(0x80));
    }

    /** The sum tree of a token's balances, by identity. */
    public static List<Bytes> tokenBalances(Identifier token) {
        return below(tokenBalances(), token);
    }

    public static List<Bytes> tokenInfos() {
        return List.of(TOKENS, key(0xc0));
    }

    /** The tree that says, by identity, whose balance of a token is frozen. */
    public static List<Bytes> tokenInfos(Identifier token) {
        return below(tokenInfos(), token);
    }

    public static List<Bytes> tokenStatuses() {
        return List.of(TOKENS, key(0x40));
    }

    /** Whether a token is paused. */
    public static List<Bytes> tokenStatus(Identifier token) {
        return below(tokenStatuses(), token);
    }

    public static List<Bytes> tokenPrices() {
        return List.of(TOKENS, key(0x5c));
    }

    public static List<Bytes> tokenPrice(Identifier token) {
        return below(tokenPrices(), token);
    }

    public static List<Bytes> tokenSupply(Identifier token) {
        return List.of(MISCELLANY, name("T"), token.bytes());
    }

    /** The contract that defines a token, and the token's position there. */
    public static List<Bytes> tokenContractInfo(Identifier token) {
        return List.of(TOKENS, key(0xa0), token.bytes());
    }

    /**
     * The sum tree of the powers of those who signed a group's action, by identity.
     *
     * @param closed whether to look among the actions that have run
     */
    public static List<Bytes> groupActionSigners(Identifier contract, int group, boolean closed, Identifier action) {
        Bytes position = Bytes.of(new byte[] {(byte) (group >> 8), (byte) group});
        return List.of(GROUP_ACTIONS, contract.bytes(), position, name(closed ? "X" : "M"), action.bytes(), name("S"));
    }

    public static Bytes name(String name) {
        return Bytes.of(name.getBytes(UTF_8));
    }

    private static List<Bytes> below(List<Bytes> tree, Identifier key) {
        return Stream.concat(tree.stream(), Stream.of(key.bytes())).toList();
    }

    private static Bytes choice(int last) {
        byte[] key = new byte[32];
        key[key.length - 1] = (byte) last;
        return Bytes.of(key);
    }

    private static Bytes key(int value) {
        return Bytes.of(new byte[] {(byte) value});
    }
}
