/** Generates Java records from a contract. Not public API. */
@NullMarked
package org.evo4j.cli.generator;

import org.jspecify.annotations.NullMarked;
