/** Trusted sources of quorum keys: the HTTPS quorum service, and your own Dash Core node. */
@NullMarked
package org.evo4j.client.quorum;

import org.jspecify.annotations.NullMarked;
