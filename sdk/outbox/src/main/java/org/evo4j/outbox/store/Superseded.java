package org.evo4j.outbox.store;

/** Another worker holds the lane now, or a row has changed since it was read. Nothing is stored, and the work starts over. */
public final class Superseded extends RuntimeException {
    Superseded(String what) {
        super(what, null, false, false);
    }
}
