/** The {@code evo4j} command. Its JSON and exit codes are stable; its classes are not public API. */
@NullMarked
package org.evo4j.cli;

import org.jspecify.annotations.NullMarked;
