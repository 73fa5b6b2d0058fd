/** {@code evo4j name}. Not public API. */
@NullMarked
package org.evo4j.cli.name;

import org.jspecify.annotations.NullMarked;
