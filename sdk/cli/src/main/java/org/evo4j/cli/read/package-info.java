/** Commands that change nothing. Not public API. */
@NullMarked
package org.evo4j.cli.read;

import org.jspecify.annotations.NullMarked;
