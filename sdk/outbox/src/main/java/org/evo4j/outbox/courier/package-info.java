/** The engine that signs, sends and settles an outbox's writes, one short step at a time. Not public API. */
@NullMarked
package org.evo4j.outbox.courier;

import org.jspecify.annotations.NullMarked;
