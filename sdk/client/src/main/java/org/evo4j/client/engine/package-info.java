/** Joins the working parts of one client. Not public API. */
@NullMarked
package org.evo4j.client.engine;

import org.jspecify.annotations.NullMarked;
