package org.evo4j.outbox.worker;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.client.settle.Settlement;

/** What a worker remembers of its lane between steps. Losing it costs time and requests, never a verdict's truth. */
final class LaneMemory {
    /** A row's settlement under one nonce. After a crash the bytes are sent and asked about again. */
    record Tracked(Settlement settlement, long startedAt) {}

    /** By the row's {@code seq}. */
    final Map<Long, Tracked> tracked = new HashMap<>();

    /** When a retry was first seen under each nonce. */
    final Map<Long, Long> retriedAt = new HashMap<>();

    /** When each row that came signed was first found to be beyond the window, by its {@code seq}. */
    final Map<Long, Long> beyondWindowAt = new HashMap<>();

    final Holding holding = new Holding();
    final Closing closing = new Closing();
    final HaltWatch haltWatch = new HaltWatch();

    /** Why a token's payments waited when they were last checked. */
    Optional<LanePaused> tokenTrouble = Optional.empty();

    /** The highest nonce that this worker has stored bytes for. */
    long highestStored;
}
