/** What each read must prove, and the check of the quorum's signature over it. Not public API. */
@NullMarked
package org.evo4j.verify;

import org.jspecify.annotations.NullMarked;
