/** The one place that reads what users give the command. Not public API. */
@NullMarked
package org.evo4j.cli.input;

import org.jspecify.annotations.NullMarked;
