package org.evo4j.identity;

import org.evo4j.Identifier;

/**
 * Platform's record of credits on their way to the Core chain.
 *
 * @param id the record's id
 * @param identityId the identity that withdrew them
 * @param amount the credits that left its balance, without Platform's fee
 * @param status how far the payment has come
 * @since 0.2.0
 */
public record Withdrawal(Identifier id, Identifier identityId, long amount, Status status) {
    /** How far a withdrawal has come. Later releases may add statuses. */
    public enum Status {
        /** It waits for its turn. */
        QUEUED,
        /** It is in a Core transaction that is yet to be signed. */
        POOLED,
        /** That transaction was sent to Core. */
        BROADCAST,
        /** Core has paid. */
        COMPLETE,
        /** Core did not take the transaction in time. Platform signs and sends it again, so do not withdraw anew. */
        EXPIRED,
        /** Platform has given it up, and Core will not pay. From protocol 14. */
        FAILED,
        /** A status that is newer than this release. */
        UNKNOWN
    }
}
