/** Binds blst and libsecp256k1. Having this module on the class path is all it takes; it is not public API. */
@NullMarked
package org.evo4j.accelerator;

import org.jspecify.annotations.NullMarked;
