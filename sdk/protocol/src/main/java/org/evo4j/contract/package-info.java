/** Data contracts: their configuration, document types, indexes, groups and tokens. */
@NullMarked
package org.evo4j.contract;

import org.jspecify.annotations.NullMarked;
