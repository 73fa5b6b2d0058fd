/** A client's metrics. This package alone needs Micrometer, which is an optional dependency. */
@NullMarked
package org.evo4j.client.metrics;

import org.jspecify.annotations.NullMarked;
