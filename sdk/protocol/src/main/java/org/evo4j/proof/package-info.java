/** Checks what nodes answer: GroveDB proofs and the quorum's signature over their root. */
@NullMarked
package org.evo4j.proof;

import org.jspecify.annotations.NullMarked;
