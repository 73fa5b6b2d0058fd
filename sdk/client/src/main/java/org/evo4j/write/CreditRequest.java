package org.evo4j.write;

import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.PlatformAddress;

/**
 * A payment of credits. One Dash is 10^11 of them, and the fee comes on top of each amount.
 *
 * <p>A transfer leaves nothing in the state that shows it. From protocol 15 the proof of its block settles it. Before, its outcome is known from its nonce alone, and so only to a
 * {@linkplain ClientBuilder#soleWriterOf sole writer}. Without that declaration it is then refused, unless its options
 * {@linkplain WriteOptions#acceptingUndecidable() accept} an undecidable outcome.
 *
 * @since 0.2.0
 */
public interface CreditRequest extends WriteRequest {
    /**
     * Pays an identity from the author's.
     *
     * @param recipientId another identity, which must exist
     * @param credits at least 100,000
     */
    record Transfer(Identifier recipientId, long credits) implements CreditRequest {}

    /**
     * Pays addresses from the author's identity.
     *
     * @param credits at least 500,000 for each of up to 128 addresses
     */
    record TransferToAddresses(Map<PlatformAddress, Long> credits) implements CreditRequest {
        /** Copies the map. */
        public TransferToAddresses {
            credits = Map.copyOf(credits);
        }
    }

    /**
     * Pays addresses from {@linkplain Author#ofAddress the author's address}.
     *
     * @param credits at least 500,000 for each of up to 128 other addresses
     */
    record AddressTransfer(Map<PlatformAddress, Long> credits) implements CreditRequest {
        /** Copies the map. */
        public AddressTransfer {
            credits = Map.copyOf(credits);
        }
    }

    /**
     * Turns credits of the author's identity into Dash on the Core chain. Platform records it, so it needs no sole writer.
     *
     * @param to where the Dash goes, once the masternodes have signed
     * @param credits from 1,190,000 to 500 Dash
     */
    record Withdraw(CoreAddress to, long credits) implements CreditRequest {}
}
