/** The kinds of write that make and change identities and move credits. Not public API. */
@NullMarked
package org.evo4j.kind.funds;

import org.jspecify.annotations.NullMarked;
