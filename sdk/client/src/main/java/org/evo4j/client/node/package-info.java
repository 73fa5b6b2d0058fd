/** Connections to nodes, their health, and retries across them. Not public API. */
@NullMarked
package org.evo4j.client.node;

import org.jspecify.annotations.NullMarked;
