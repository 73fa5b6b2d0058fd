/** The operations on tokens. Not public API. */
@NullMarked
package org.evo4j.kind.token;

import org.jspecify.annotations.NullMarked;
