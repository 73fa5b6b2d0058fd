package org.evo4j.bench;

/**
 * Writes that a sender is asked to make.
 *
 * @param pays whether they are payouts of the devnet's token, each to another identity, or else creates of notes
 * @param first the number of the first identity that writes
 * @param identities how many write, in turn
 * @param atOnce how many the official SDK has under way. An outbox decides that by itself
 * @param startAt when to begin, in milliseconds since 1970
 */
public record Work(boolean pays, int first, int identities, int writes, int atOnce, long startAt) {
    static Work creates(int first, int identities, int writes) {
        return new Work(false, first, identities, writes, identities, 0);
    }

    static Work payouts(int payer, int writes) {
        return new Work(true, payer, 1, writes, 1, 0);
    }

    Work atOnce(int count) {
        return new Work(pays, first, identities, writes, count, startAt);
    }

    Work startingAt(long millis) {
        return new Work(pays, first, identities, writes, atOnce, millis);
    }
}
