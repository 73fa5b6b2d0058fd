package org.evo4j.outbox;

import org.evo4j.kind.Intent;

/** A write that was submitted in the application's transaction. After a rollback, its key may come to stand for another. */
record JoinedSubmit(long transaction, Intent intent) {}
