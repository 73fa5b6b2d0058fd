/** What delivery needs to know about each kind of write. It does no I/O. Not public API. */
@NullMarked
package org.evo4j.kind;

import org.jspecify.annotations.NullMarked;
