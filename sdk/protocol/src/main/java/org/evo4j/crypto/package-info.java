/** The curve operations that an optional native library can take over. Not public API. */
@NullMarked
package org.evo4j.crypto;

import org.jspecify.annotations.NullMarked;
