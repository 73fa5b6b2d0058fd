/** Proofs that a block holds a transition, from the quorum's signature down to its result. Not public API. */
@NullMarked
package org.evo4j.block;

import org.jspecify.annotations.NullMarked;
