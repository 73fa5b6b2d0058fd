package org.evo4j.keys;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.evo4j.identity.Chain;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.PrivateKeySigner;

/**
 * All the keys that one mnemonic and passphrase give on one chain. It stores nothing and knows no balances. Safe for use
 * by several threads.
 *
 * <pre>{@code
 * Wallet wallet = Wallet.of(Mnemonic.parse(words), Chain.TESTNET);
 * String fundHere = wallet.key(KeyRole.ADDRESS, 0, 0).platformAddress().toText(wallet.chain());
 * Signer signer = wallet.key(KeyRole.IDENTITY, 0, 1).signer();
 * }</pre>
 *
 * @since 0.2.0
 */
public final class Wallet {
    /** How many keys of each identity are derived. */
    public static final int KEYS_PER_IDENTITY = 32;

    private static final int MAX_PARENTS = 256;

    private final Chain chain;
    private final KeyNode master;
    /** In the order of their last use. A scan derives many keys under each. */
    private final Map<KeyPath, KeyNode> parents = new LinkedHashMap<>(16, 0.75f, true);

    private boolean wiped;

    private Wallet(Chain chain, KeyNode master) {
        this.chain = chain;
        this.master = master;
    }

    /**
     * Returns the wallet of words that have no passphrase.
     *
     * @throws IllegalStateException if the mnemonic was wiped
     */
    public static Wallet of(Mnemonic mnemonic, Chain chain) {
        return of(mnemonic, "", chain);
    }

    /**
     * Returns the wallet of words and a passphrase. The mnemonic may be wiped afterwards.
     *
     * @param passphrase normalised to NFKD and otherwise taken as it is, case and spaces included. Nothing can show
     *     that one is wrong: it gives another wallet
     * @throws IllegalStateException if the mnemonic was wiped
     */
    public static Wallet of(Mnemonic mnemonic, String passphrase, Chain chain) {
        byte[] seed = mnemonic.seed(passphrase);
        try {
            return new Wallet(chain, KeyNode.master(seed));
        } finally {
            Arrays.fill(seed, (byte) 0);
        }
    }

    /** Returns the chain that the keys and addresses are for. */
    public Chain chain() {
        return chain;
    }

    /**
     * Derives a key.
     *
     * @throws IllegalArgumentException if a number is negative, or the account is not 0 for a role that has none
     * @throws IllegalStateException after {@link #wipe}
     */
    public DerivedKey key(KeyRole role, int account, int index) {
        KeyPath path = role.path(chain, account, index);
        return new DerivedKey(this, path, read(path, KeyNode::publicKey));
    }

    /** Returns a private key, which the caller overwrites. */
    byte[] privateKey(KeyPath path) {
        return read(path, KeyNode::privateKey);
    }

    private synchronized <T> T read(KeyPath path, Function<KeyNode, T> part) {
        if (wiped) {
            throw new IllegalStateException("this wallet was wiped");
        }
        KeyNode node = derive(path);
        try {
            return part.apply(node);
        } finally {
            node.wipe();
            dropOldParents();
        }
    }

    private KeyNode derive(KeyPath path) {
        KeyPath above = path.parent();
        KeyNode parent = above.equals(KeyPath.MASTER) ? master : parents.get(above);
        if (parent == null) {
            parent = derive(above);
            parents.put(above, parent);
        }
        return parent.child(path.lastStep());
    }

    private void dropOldParents() {
        Iterator<KeyNode> oldest = parents.values().iterator();
        while (parents.size() > MAX_PARENTS) {
            oldest.next().wipe();
            oldest.remove();
        }
    }

    /**
     * Returns the keys for a new identity, as Dash's bridge makes them: master, high, critical, transfer and encryption.
     *
     * @param account counts the wallet's identities, from 0
     */
    public List<IdentityKey> newIdentityKeys(int account) {
        return List.of(
                identityKey(account, 0, Purpose.AUTHENTICATION, SecurityLevel.MASTER),
                identityKey(account, 1, Purpose.AUTHENTICATION, SecurityLevel.HIGH),
                identityKey(account, 2, Purpose.AUTHENTICATION, SecurityLevel.CRITICAL),
                identityKey(account, 3, Purpose.TRANSFER, SecurityLevel.CRITICAL),
                identityKey(account, 4, Purpose.ENCRYPTION, SecurityLevel.MEDIUM));
    }

    /** Returns a key to add to an identity. Its id is also its index, and must be below {@link #KEYS_PER_IDENTITY}. */
    public IdentityKey identityKey(int account, int id, Purpose purpose, SecurityLevel level) {
        if (id >= KEYS_PER_IDENTITY) {
            throw new IllegalArgumentException(
                    "a wallet finds only the keys with ids below " + KEYS_PER_IDENTITY + " again");
        }
        return IdentityKey.of(
                id,
                purpose,
                level,
                KeyType.ECDSA_SECP256K1,
                key(KeyRole.IDENTITY, account, id).publicKey());
    }

    /** Returns signers for all keys that one of the wallet's identities may have, whatever their ids and purposes. */
    public PrivateKeySigner[] identitySigners(int account) {
        return IntStream.range(0, KEYS_PER_IDENTITY)
                .mapToObj(index -> key(KeyRole.IDENTITY, account, index).signer())
                .toArray(PrivateKeySigner[]::new);
    }

    /**
     * Overwrites this wallet's keys. It derives nothing afterwards, and its derived keys give no more signers. A signer
     * that was already given keeps its own copy until it is wiped too.
     */
    public synchronized void wipe() {
        wiped = true;
        master.wipe();
        parents.values().forEach(KeyNode::wipe);
        parents.clear();
    }

    /** Shows the chain only. */
    @Override
    @JsonValue
    public String toString() {
        return "Wallet[" + chain.label() + "]";
    }
}
