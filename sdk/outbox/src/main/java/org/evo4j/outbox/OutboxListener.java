package org.evo4j.outbox;

/**
 * Hears what becomes of the writes that this process delivers. It is called on an outbox thread after the change is
 * durable. A crash in between loses the call, so {@link Outbox#list} is the record.
 */
public interface OutboxListener {
    /** A write is committed, rejected, failed or abandoned. A rejected one is reported again when its nonce closes. */
    default void onSettled(WriteStatus status) {}

    /** A write needs a person. */
    default void onParked(WriteStatus status) {}
}
