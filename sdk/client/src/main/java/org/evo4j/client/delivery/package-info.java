/** Sends signed bytes and works out, from proofs, what became of them. Not public API. */
@NullMarked
package org.evo4j.client.delivery;

import org.jspecify.annotations.NullMarked;
