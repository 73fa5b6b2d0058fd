package org.evo4j.keys;

import org.evo4j.identity.Chain;

/**
 * What a derived key is for, which decides its path. In the paths, {@code c} is 5 on mainnet and 1 on testnet.
 *
 * @since 0.2.0
 */
public enum KeyRole {
    /**
     * A key of an identity, at {@code m/9'/c'/5'/0'/0'/account'/index'}. The account counts identities, and the index
     * is by habit the key's id.
     */
    IDENTITY("identity"),
    /** A Platform address as wallets derive it (DIP-17), at {@code m/9'/c'/17'/account'/0'/index}. */
    ADDRESS("address"),
    /** A Core address, at {@code m/44'/c'/account'/0/index}. Dash's tutorials also use it as a Platform address. */
    BIP44("bip44"),
    /** The key of an asset lock that creates an identity (DIP-13), at {@code m/9'/c'/5'/1'/index}. No account. */
    REGISTRATION("registration"),
    /** The same as Dash Evo Tool derives it, at {@code m/9'/c'/5'/1'/index'}. No account. */
    REGISTRATION_HARDENED("registrationHardened"),
    /** The key of an asset lock that tops up an identity, at {@code m/9'/c'/5'/2'/account'/index}. */
    TOP_UP("topUp");

    private final String label;

    KeyRole(String label) {
        this.label = label;
    }

    /** Returns its name on the command line. */
    public String label() {
        return label;
    }

    KeyPath path(Chain chain, int account, int index) {
        if (account < 0 || index < 0) {
            throw new IllegalArgumentException("an account and an index are from 0 to " + Integer.MAX_VALUE);
        }
        // Ignoring the account would hand out one key as if it were many.
        if (account != 0 && (this == REGISTRATION || this == REGISTRATION_HARDENED)) {
            throw new IllegalArgumentException("the role " + label + " has no accounts; vary the index instead");
        }
        int coin = switch (chain) {
            case MAINNET -> 5;
            case TESTNET -> 1;
        };
        KeyPath features = KeyPath.MASTER.hardened(9).hardened(coin);
        KeyPath identities = features.hardened(5);
        return switch (this) {
            case IDENTITY ->
                identities.hardened(0).hardened(0).hardened(account).hardened(index);
            case ADDRESS -> features.hardened(17).hardened(account).hardened(0).normal(index);
            case BIP44 ->
                KeyPath.MASTER
                        .hardened(44)
                        .hardened(coin)
                        .hardened(account)
                        .normal(0)
                        .normal(index);
            case REGISTRATION -> identities.hardened(1).normal(index);
            case REGISTRATION_HARDENED -> identities.hardened(1).hardened(index);
            case TOP_UP -> identities.hardened(2).hardened(account).normal(index);
        };
    }
}
