/**
 * Names of the Dash Platform Name Service, and the votes on short ones.
 *
 * @since 0.2.0
 */
@NullMarked
package org.evo4j.name;

import org.jspecify.annotations.NullMarked;
