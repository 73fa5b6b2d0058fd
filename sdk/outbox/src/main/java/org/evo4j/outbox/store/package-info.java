/** The outbox's tables, on SQLite or PostgreSQL. Not public API. */
@NullMarked
package org.evo4j.outbox.store;

import org.jspecify.annotations.NullMarked;
