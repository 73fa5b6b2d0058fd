package org.evo4j.nonce;

/**
 * What the network stores for one identity, or one identity and contract: the highest nonce used, in the low 40 bits,
 * and above it which of the 24 nonces below that are still unused.
 *
 * @param stored all 64 bits; 0 before the first use
 */
public record NonceState(long stored) {
    /** The state before the first use. */
    public static final NonceState UNUSED = new NonceState(0);

    /** How far above the tip a nonce may be, and how far below it the network remembers. */
    public static final int WINDOW = 24;

    /** The greatest nonce. */
    public static final long MAX_NONCE = (1L << 40) - 1;

    /** What can still become of a transition that carries some nonce. */
    public enum Status {
        /** It has not succeeded, and may yet. */
        OPEN,
        /** It never succeeded, and cannot. */
        SKIPPED,
        /** The nonce was spent, by a success, a paid failure or a rival transition. */
        USED,
        /** It cannot run, and the network no longer remembers whether the nonce was spent. */
        AGED
    }

    /** Returns the highest nonce used, or 0. */
    public long tip() {
        return stored & MAX_NONCE;
    }

    /** Returns the standing of a nonce. */
    public Status status(long nonce) {
        long distance = tip() - nonce;
        if (nonce < 1 || nonce > MAX_NONCE) {
            return Status.SKIPPED;
        }
        if (distance < 0) {
            return Status.OPEN;
        }
        if (distance > WINDOW) {
            return Status.AGED;
        }
        if (distance == 0 || (stored & gapBit(distance)) == 0) {
            return Status.USED;
        }
        return distance == WINDOW ? Status.SKIPPED : Status.OPEN;
    }

    /** Returns the highest nonce that nodes accept now. */
    public long highestAccepted() {
        return Math.min(MAX_NONCE, stored == 0 ? WINDOW - 1 : tip() + WINDOW);
    }

    /** Whether a transition with this nonce could run in the next block. */
    public boolean accepts(long nonce) {
        return status(nonce) == Status.OPEN && nonce <= highestAccepted();
    }

    /**
     * Returns the state after a nonce is spent.
     *
     * @throws IllegalArgumentException unless the nonce is open
     */
    public NonceState spend(long nonce) {
        if (status(nonce) != Status.OPEN) {
            throw new IllegalArgumentException("nonce " + nonce + " is " + status(nonce) + " at tip " + tip());
        }
        long advance = nonce - tip();
        if (advance < 0) {
            return new NonceState(stored & ~gapBit(-advance));
        }
        long gaps = advance > WINDOW ? -1 : (stored >>> 40 << advance) | ((1L << (advance - 1)) - 1);
        return new NonceState(gaps << 40 | nonce);
    }

    /** Whether this state comes after another of the same history. */
    public boolean isAfter(NonceState other) {
        return tip() != other.tip() ? tip() > other.tip() : Long.bitCount(stored) < Long.bitCount(other.stored);
    }

    private static long gapBit(long distance) {
        return 1L << (39 + distance);
    }
}
