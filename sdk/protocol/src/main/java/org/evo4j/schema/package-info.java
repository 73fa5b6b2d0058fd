/** JSON Schema as Platform applies it, shared by document validation and the contract check. Not public API. */
@NullMarked
package org.evo4j.schema;

import org.jspecify.annotations.NullMarked;
