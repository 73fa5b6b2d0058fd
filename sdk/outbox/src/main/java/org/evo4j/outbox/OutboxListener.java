package org.evo4j.outbox;

/**
 * Hears what becomes of writes, after the change is durable. It is called on the thread that made the change, so it must not block.
 *
 * <p>Each result arrives <b>at least once</b>. If the listener throws or its process dies, some process that has listeners
 * repeats the call about ten seconds later, unless the write has a newer result by then. {@link WriteStatus#position()} tells
 * a repeat from a new result. Pauses and balances are told once, by the process that sees them.
 */
public interface OutboxListener {
    /** A write is committed, rejected, failed or abandoned. A rejected one is reported again when its nonce closes. */
    default void onSettled(WriteStatus status) {}

    /** A write needs a person. */
    default void onParked(WriteStatus status) {}

    /**
     * Some writes wait, or now wait for another reason.
     *
     * @since 0.2.0
     */
    default void onPaused(LanePause pause) {}

    /**
     * This pause is over.
     *
     * @since 0.2.0
     */
    default void onResumed(LanePause pause) {}

    /**
     * An author's balance was read, as it is every 30 seconds while its writes are delivered.
     *
     * @since 0.2.0
     */
    default void onBalance(IdentityBalance balance) {}
}
