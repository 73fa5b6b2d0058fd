/** Decides what became of a write, and what to do next about it. It has no I/O, clock or keys. Not public API. */
@NullMarked
package org.evo4j.client.settle;

import org.jspecify.annotations.NullMarked;
