/** What can be asked of the network: a request for each operation, to prepare or to give to an outbox. */
@NullMarked
package org.evo4j.write;

import org.jspecify.annotations.NullMarked;
