/** Recorded answers that anyone can verify later, without a network. */
@NullMarked
package org.evo4j.client.receipt;

import org.jspecify.annotations.NullMarked;
