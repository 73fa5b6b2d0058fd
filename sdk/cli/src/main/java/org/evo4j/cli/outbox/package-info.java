/** Commands over the outbox. Not public API. */
@NullMarked
package org.evo4j.cli.outbox;

import org.jspecify.annotations.NullMarked;
