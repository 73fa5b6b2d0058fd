/** A write as the outbox stores it before it is signed. Not public API. */
@NullMarked
package org.evo4j.outbox.intent;

import org.jspecify.annotations.NullMarked;
