/** The transitions that make and change identities and move credits: their fields, bytes and limits. Not public API. */
@NullMarked
package org.evo4j.funds;

import org.jspecify.annotations.NullMarked;
