/**
 * Regular expressions as nodes read them, in the syntax of Rust's {@code regex} crate. Not public API.
 *
 * <p>No Java engine would do: that of the JDK backtracks, and RE2/J lacks set operations, most Unicode properties and
 * Unicode word boundaries.
 */
@NullMarked
package org.evo4j.pattern;

import org.jspecify.annotations.NullMarked;
