package org.evo4j.token;

import java.util.Objects;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;

/**
 * What a write does to a token. Amounts are in the token's indivisible units. Later releases may add actions; an
 * application cannot.
 *
 * @since 0.2.0
 */
public interface TokenAction {
    /** Returns the operation. */
    TokenOperation operation();

    /** An action on the balance of one identity. */
    interface OnIdentity extends TokenAction {
        /** Returns that identity. */
        Identifier identityId();
    }

    /**
     * Destroys some of the author's own tokens.
     *
     * @param amount how many
     */
    record Burn(long amount) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.BURN;
        }
    }

    /**
     * Makes new tokens.
     *
     * @param recipientId who gets them, unless it is the token's default destination
     * @param amount how many
     */
    record Mint(Optional<Identifier> recipientId, long amount) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.MINT;
        }
    }

    /**
     * Pays another identity.
     *
     * @param recipientId who is paid
     * @param amount how many
     * @param sharedNote one that the sender has encrypted for both
     * @param privateNote one that the sender has encrypted for itself
     */
    record Transfer(
            Identifier recipientId,
            long amount,
            Optional<EncryptedNote> sharedNote,
            Optional<EncryptedNote> privateNote)
            implements TokenAction {
        /** Creates one without encrypted notes. */
        public Transfer(Identifier recipientId, long amount) {
            this(recipientId, amount, Optional.empty(), Optional.empty());
        }

        @Override
        public TokenOperation operation() {
            return TokenOperation.TRANSFER;
        }
    }

    /**
     * Keeps an identity from spending the token.
     *
     * @param identityId whose balance
     */
    record Freeze(Identifier identityId) implements OnIdentity {
        @Override
        public TokenOperation operation() {
            return TokenOperation.FREEZE;
        }
    }

    /**
     * Ends a freeze.
     *
     * @param identityId whose balance
     */
    record Unfreeze(Identifier identityId) implements OnIdentity {
        @Override
        public TokenOperation operation() {
            return TokenOperation.UNFREEZE;
        }
    }

    /**
     * Destroys all of a frozen balance.
     *
     * @param identityId whose balance
     */
    record DestroyFrozenFunds(Identifier identityId) implements OnIdentity {
        @Override
        public TokenOperation operation() {
            return TokenOperation.DESTROY_FROZEN_FUNDS;
        }
    }

    /**
     * Takes what a distribution owes the author.
     *
     * @param distribution which one
     */
    record Claim(Distribution distribution) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.CLAIM;
        }
    }

    /**
     * Stops all transfers, or lets them go on.
     *
     * @param paused what the token is afterwards
     */
    record SetPaused(boolean paused) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.EMERGENCY_ACTION;
        }
    }

    /**
     * Changes one setting, which raises the contract's version.
     *
     * @param change the setting and its new value
     */
    record ConfigUpdate(TokenChange change) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.CONFIG_UPDATE;
        }
    }

    /**
     * Buys new tokens from the contract's owner.
     *
     * @param amount how many
     * @param maxCredits the most to pay for all of them
     */
    record Purchase(long amount, long maxCredits) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.PURCHASE;
        }
    }

    /**
     * Offers the token for sale, or ends the offer.
     *
     * @param price none ends it
     */
    record SetPrice(Optional<TokenPrice> price) implements TokenAction {
        @Override
        public TokenOperation operation() {
            return TokenOperation.SET_PRICE;
        }
    }

    /**
     * A note that the application has encrypted. evo4j passes it on as it is.
     *
     * @param firstKeyIndex the sender's key of a shared note, or the root key of a private one
     * @param secondKeyIndex the recipient's key of a shared note, or the derivation index of a private one
     * @param bytes up to 2,048
     */
    record EncryptedNote(long firstKeyIndex, long secondKeyIndex, Bytes bytes) {
        /** Checks that the indexes fit 32 bits. */
        public EncryptedNote {
            Objects.checkIndex(firstKeyIndex, 1L << 32);
            Objects.checkIndex(secondKeyIndex, 1L << 32);
        }
    }

    /** The ways in which a token is handed out. */
    enum Distribution {
        /** At set times. */
        PRE_PROGRAMMED,
        /** At a fixed interval, for ever. */
        PERPETUAL,
        /** Once to each identity, from protocol 14. */
        ONCE_PER_IDENTITY
    }
}
