package org.evo4j.transition;

import java.util.Objects;
import java.util.Optional;

/**
 * Consent to the fees that a document type declares for an operation, from protocol 14.
 *
 * @param ownerCredits the declared fee for the contract's owner
 * @param moderatorCredits the declared fee for its moderators
 * @param tolerance for fees that follow the network's fee multiplier, how far that may rise
 */
public record FeeAgreement(long ownerCredits, long moderatorCredits, Optional<Tolerance> tolerance) {
    /**
     * How far the fee multiplier may rise.
     *
     * @param knownPermille the multiplier that the sender counts on; 1000 is one
     * @param percent the rise above it that the sender accepts
     */
    public record Tolerance(long knownPermille, int percent) {
        /** Checks that the percentage fits 16 bits. */
        public Tolerance {
            Objects.checkIndex(percent, 1 << 16);
        }
    }
}
