/**
 * A simulated network for Spring Boot tests.
 *
 * @since 0.2.0
 */
@NullMarked
package org.evo4j.spring.test;

import org.jspecify.annotations.NullMarked;
