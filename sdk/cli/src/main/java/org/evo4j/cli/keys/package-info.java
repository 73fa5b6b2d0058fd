/** The commands for mnemonics and their keys. Not public API. */
@NullMarked
package org.evo4j.cli.keys;

import org.jspecify.annotations.NullMarked;
