/** Does what settlements decide: sends bytes, asks nodes and reads the state. Not public API. */
@NullMarked
package org.evo4j.client.delivery;

import org.jspecify.annotations.NullMarked;
