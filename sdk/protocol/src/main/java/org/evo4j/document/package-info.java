/** Documents: their values, their stored form and the rules that they must meet. */
@NullMarked
package org.evo4j.document;

import org.jspecify.annotations.NullMarked;
