/** {@code evo4j token}. Not public API. */
@NullMarked
package org.evo4j.cli.token;

import org.jspecify.annotations.NullMarked;
