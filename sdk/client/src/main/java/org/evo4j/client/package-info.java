/** Two-phase writes and verified reads. Start at {@link org.evo4j.client.PlatformClient}. */
@NullMarked
package org.evo4j.client;

import org.jspecify.annotations.NullMarked;
