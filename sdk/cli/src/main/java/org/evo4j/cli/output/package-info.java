/** Results as JSON lines, as CSV or as a table. */
@NullMarked
package org.evo4j.cli.output;

import org.jspecify.annotations.NullMarked;
