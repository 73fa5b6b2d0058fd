package org.evo4j.client;

import java.net.URI;
import java.util.Optional;

/**
 * What a client has seen of one node.
 *
 * @param address the node
 * @param available whether it is neither backed off nor throttled
 * @param failures its failures since its last good answer
 * @param lastFailure the last of those
 */
public record NodeHealth(URI address, boolean available, int failures, Optional<String> lastFailure) {}
