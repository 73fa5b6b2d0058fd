/** Makes each write happen exactly once, through any crash. Start at {@link org.evo4j.outbox.Outbox}. */
@NullMarked
package org.evo4j.outbox;

import org.jspecify.annotations.NullMarked;
