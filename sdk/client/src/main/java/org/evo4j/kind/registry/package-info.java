/** The list of all kinds of write. Not public API. */
@NullMarked
package org.evo4j.kind.registry;

import org.jspecify.annotations.NullMarked;
