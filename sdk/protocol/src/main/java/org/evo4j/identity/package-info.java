/** Identities and their public keys. */
@NullMarked
package org.evo4j.identity;

import org.jspecify.annotations.NullMarked;
