package org.evo4j.bench;

import java.util.List;
import java.util.Set;

/** What grows with the work, and what must not. These have no peer. */
final class Scale {
    static final List<String> ROWS = List.of("threads", "lanes", "finished-rows", "waits", "postgres", "heap");

    Scale(Effort effort, Set<String> wanted) {}

    void run() {}
}
