package org.evo4j.query;

/**
 * One field that results are sorted by.
 *
 * @param field a dotted path, or a system field such as {@code $createdAt}
 * @param ascending whether the least comes first
 */
public record Order(String field, boolean ascending) {}
