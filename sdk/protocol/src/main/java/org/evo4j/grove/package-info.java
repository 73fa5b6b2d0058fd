/** GroveDB, the tree of Merk trees that holds Platform's state: queries, elements, hashes and proofs. Not public API. */
@NullMarked
package org.evo4j.grove;

import org.jspecify.annotations.NullMarked;
