/**
 * Keys from words: BIP-39 mnemonics, and BIP-32 derivation along the paths that Dash's wallets use.
 *
 * @since 0.2.0
 */
@NullMarked
package org.evo4j.keys;

import org.jspecify.annotations.NullMarked;
