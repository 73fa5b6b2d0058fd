/** Verified, fresh reads of the network's state, and the caches over them. Not public API. */
@NullMarked
package org.evo4j.client.state;

import org.jspecify.annotations.NullMarked;
