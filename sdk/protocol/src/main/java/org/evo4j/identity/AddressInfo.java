package org.evo4j.identity;

/**
 * What Platform holds for an address that has been funded. It stays when the balance falls to 0.
 *
 * @param balance its credits
 * @param nonce that of its latest spend, or 0 before the first
 * @since 0.2.0
 */
public record AddressInfo(long balance, long nonce) {}
