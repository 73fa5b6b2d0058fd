/** The commands for contracts. Not public API. */
@NullMarked
package org.evo4j.cli.contract;

import org.jspecify.annotations.NullMarked;
