/** A simulated Dash Platform network with faults, for tests. Start at {@link org.evo4j.testkit.Devnet}. */
@NullMarked
package org.evo4j.testkit;

import org.jspecify.annotations.NullMarked;
