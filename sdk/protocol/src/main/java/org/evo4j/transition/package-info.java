/** State transitions: the signed bytes that change Platform. */
@NullMarked
package org.evo4j.transition;

import org.jspecify.annotations.NullMarked;
