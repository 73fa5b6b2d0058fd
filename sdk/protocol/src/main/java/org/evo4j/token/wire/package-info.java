/** The bytes of token transitions, the ids that derive from them, and the history that they leave. Not public API. */
@NullMarked
package org.evo4j.token.wire;

import org.jspecify.annotations.NullMarked;
