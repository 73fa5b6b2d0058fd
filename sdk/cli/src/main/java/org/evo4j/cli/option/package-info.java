/** Options that several commands share. Not public API. */
@NullMarked
package org.evo4j.cli.option;

import org.jspecify.annotations.NullMarked;
