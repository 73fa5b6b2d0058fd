/** Platform's self-describing values, and their Java and JSON forms. */
@NullMarked
package org.evo4j.value;

import org.jspecify.annotations.NullMarked;
