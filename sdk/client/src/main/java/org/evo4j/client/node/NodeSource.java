package org.evo4j.client.node;

import java.net.URI;
import java.util.List;
import java.util.function.Supplier;

/**
 * Where a client learns of nodes.
 *
 * @param name what errors call it
 * @param remote whether asking it can take time or fail
 */
public record NodeSource(String name, boolean remote, Supplier<List<URI>> nodes) {}
