/** The nonces that let each signed write run at most once. */
@NullMarked
package org.evo4j.nonce;

import org.jspecify.annotations.NullMarked;
