/** The simulated chain's state, and the rules by which transitions change it. Not public API. */
@NullMarked
package org.evo4j.testkit.chain;

import org.jspecify.annotations.NullMarked;
