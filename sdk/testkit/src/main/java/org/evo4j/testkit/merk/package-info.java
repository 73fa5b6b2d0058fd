/** Persistent Merk trees and their proofs. Not public API. */
@NullMarked
package org.evo4j.testkit.merk;

import org.jspecify.annotations.NullMarked;
