/** The kinds of write that act on one document. Not public API. */
@NullMarked
package org.evo4j.kind.document;

import org.jspecify.annotations.NullMarked;
