/** Benchmarks of evo4j beside the other Dash SDKs. */
@NullMarked
package org.evo4j.bench;

import org.jspecify.annotations.NullMarked;
