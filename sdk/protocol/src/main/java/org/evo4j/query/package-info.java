/** Queries for documents, by id or through an index. */
@NullMarked
package org.evo4j.query;

import org.jspecify.annotations.NullMarked;
