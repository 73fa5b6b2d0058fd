/** The rules of the name service's contract. Not public API. */
@NullMarked
package org.evo4j.dpns;

import org.jspecify.annotations.NullMarked;
