/** What the command prints, and how it exits. Not public API. */
@NullMarked
package org.evo4j.cli.terminal;

import org.jspecify.annotations.NullMarked;
