/** The errors with which nodes refuse a transition. */
@NullMarked
package org.evo4j.consensus;

import org.jspecify.annotations.NullMarked;
