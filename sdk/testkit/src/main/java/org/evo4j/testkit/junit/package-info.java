/** A JUnit extension that gives each test its own {@link org.evo4j.testkit.Devnet}. */
@NullMarked
package org.evo4j.testkit.junit;

import org.jspecify.annotations.NullMarked;
