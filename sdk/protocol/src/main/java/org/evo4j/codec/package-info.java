/** Byte-level encodings and hashes. Shared between evo4j's modules, and not public API. */
@NullMarked
package org.evo4j.codec;

import org.jspecify.annotations.NullMarked;
