/** Commands that run a simulated network. Not public API. */
@NullMarked
package org.evo4j.cli.devnet;

import org.jspecify.annotations.NullMarked;
