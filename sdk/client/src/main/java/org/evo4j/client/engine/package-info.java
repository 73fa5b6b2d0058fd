/** The working parts behind a client, which the outbox drives step by step. Not public API. */
@NullMarked
package org.evo4j.client.engine;

import org.jspecify.annotations.NullMarked;
