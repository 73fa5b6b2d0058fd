/** Signers, and the choice of the identity key that a write is signed with. */
@NullMarked
package org.evo4j.signing;

import org.jspecify.annotations.NullMarked;
