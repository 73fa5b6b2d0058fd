/** Turns a request into signed bytes: validation, consent to costs, the nonce and the key. Not public API. */
@NullMarked
package org.evo4j.client.prepare;

import org.jspecify.annotations.NullMarked;
