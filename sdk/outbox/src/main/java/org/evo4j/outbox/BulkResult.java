package org.evo4j.outbox;

/**
 * What a call for many writes did.
 *
 * @param changed the writes that were retried or abandoned
 * @param skipped the selected writes that were left as they are
 * @since 0.2.0
 */
public record BulkResult(long changed, long skipped) {}
