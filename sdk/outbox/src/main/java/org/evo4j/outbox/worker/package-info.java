/** Drives the settlements of stored writes, a lane at a time, and stores what they decide. Not public API. */
@NullMarked
package org.evo4j.outbox.worker;

import org.jspecify.annotations.NullMarked;
