/** Short programs that show evo4j at work on a simulated network. The build runs each of them. */
@NullMarked
package org.evo4j.examples;

import org.jspecify.annotations.NullMarked;
