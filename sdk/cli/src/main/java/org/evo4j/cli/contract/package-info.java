/** The commands that check, plan, publish and update contracts. Not public API. */
@NullMarked
package org.evo4j.cli.contract;

import org.jspecify.annotations.NullMarked;
