package org.evo4j.outbox;

/** Stands for the death of a process. Nothing in the outbox catches an error. */
final class Crash extends Error {
    Crash() {
        super("crash", null, false, false);
    }
}
