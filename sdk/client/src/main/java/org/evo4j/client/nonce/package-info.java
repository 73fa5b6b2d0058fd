/** Hands out nonces to a client and its outboxes, and remembers what was signed under them. Not public API. */
@NullMarked
package org.evo4j.client.nonce;

import org.jspecify.annotations.NullMarked;
