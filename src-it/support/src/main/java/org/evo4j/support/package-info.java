/** What the tests of several modules share. */
@NullMarked
package org.evo4j.support;

import org.jspecify.annotations.NullMarked;
