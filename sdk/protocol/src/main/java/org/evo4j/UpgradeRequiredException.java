package org.evo4j;

/** The network uses something newer than this release knows. No node is at fault, and nothing is resubmitted. */
public final class UpgradeRequiredException extends Evo4jException {
    private final String unknown;

    /** Creates an error about one unknown thing, such as {@code "contract format 3"}. */
    public UpgradeRequiredException(String unknown) {
        super(unknown + " is unknown to this release; if the data is intact, upgrade evo4j");
        this.unknown = unknown;
    }

    /**
     * Returns this error with the place where the unknown thing was met.
     *
     * @since 0.2.0
     */
    public UpgradeRequiredException in(String place) {
        UpgradeRequiredException placed = new UpgradeRequiredException("in " + place + ", " + unknown);
        placed.initCause(this);
        return placed;
    }
}
