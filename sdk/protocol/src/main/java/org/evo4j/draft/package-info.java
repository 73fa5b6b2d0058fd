/** Contract transitions that were proposed for protocol 12 (dashpay/platform pull request 3021) and never shipped. They run on the simulated network only, and may change or go in any release. */
@NullMarked
package org.evo4j.draft;

import org.jspecify.annotations.NullMarked;
