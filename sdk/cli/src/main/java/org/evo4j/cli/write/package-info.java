/** The two phases of a write as commands. Not public API. */
@NullMarked
package org.evo4j.cli.write;

import org.jspecify.annotations.NullMarked;
