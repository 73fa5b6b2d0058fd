package org.evo4j.outbox;

import java.time.Duration;
import java.util.Optional;

/**
 * The unfinished work in an outbox's database, across all processes.
 *
 * @param queued the writes that are not signed yet
 * @param inFlight the writes being sent or abandoned
 * @param parked the writes that need a person
 * @param oldestPending the age of the oldest queued or in-flight write, or zero
 * @param lastFailure why a delivery step of this process is failing, or else why some writes are paused
 */
public record OutboxStats(
        long queued, long inFlight, long parked, Duration oldestPending, Optional<String> lastFailure) {}
