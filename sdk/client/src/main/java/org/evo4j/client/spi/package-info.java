/** All that an outbox may use of its client. Not public API. */
@NullMarked
package org.evo4j.client.spi;

import org.jspecify.annotations.NullMarked;
