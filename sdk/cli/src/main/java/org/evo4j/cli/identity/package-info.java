/** {@code evo4j identity}. Not public API. */
@NullMarked
package org.evo4j.cli.identity;

import org.jspecify.annotations.NullMarked;
