/** The values and errors that every part of evo4j shares. */
@NullMarked
package org.evo4j;

import org.jspecify.annotations.NullMarked;
