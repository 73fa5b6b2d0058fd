/** What publishing or updating a contract would do: its problems, its cost and its changes, before anything is signed. */
@NullMarked
package org.evo4j.plan;

import org.jspecify.annotations.NullMarked;
