/** Tokens: their amounts, prices and operations. */
@NullMarked
package org.evo4j.token;

import org.jspecify.annotations.NullMarked;
