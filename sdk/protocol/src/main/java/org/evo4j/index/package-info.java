/** How nodes lay out indexes and turn a query into a walk over one. A verifier must do exactly the same. Not public API. */
@NullMarked
package org.evo4j.index;

import org.jspecify.annotations.NullMarked;
