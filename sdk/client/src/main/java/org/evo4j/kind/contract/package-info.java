/** The kinds of write that act on a contract. Not public API. */
@NullMarked
package org.evo4j.kind.contract;

import org.jspecify.annotations.NullMarked;
