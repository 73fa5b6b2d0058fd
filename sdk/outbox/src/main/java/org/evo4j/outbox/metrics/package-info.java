/** An outbox's metrics. This package alone needs Micrometer, which is an optional dependency. */
@NullMarked
package org.evo4j.outbox.metrics;

import org.jspecify.annotations.NullMarked;
