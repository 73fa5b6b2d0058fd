package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.kind.Lane;

/** When each lane's next step is due. Taking the due ones costs no more with many lanes than with few. Not thread-safe. */
final class Schedule {
    private final Map<Lane, Slot> slots = new LinkedHashMap<>();
    private final TreeSet<Slot> idle = new TreeSet<>((first, second) -> first.dueAt == second.dueAt
            ? Long.compare(first.number, second.number)
            : Long.signum(first.dueAt - second.dueAt));
    private long added;

    static final class Slot {
        final Lane lane;
        final LaneWorker worker;
        private final long number;
        private long dueAt;
        private boolean answered;
        private boolean hasNewRows;

        private Slot(Lane lane, LaneWorker worker, long number) {
            this.lane = lane;
            this.worker = worker;
            this.number = number;
        }
    }

    /** Adds a lane that is not there yet, as due now. */
    void add(Lane lane, Supplier<LaneWorker> worker, long now) {
        if (!slots.containsKey(lane)) {
            Slot slot = new Slot(lane, worker.get(), added++);
            slots.put(lane, slot);
            setDue(slot, now);
        }
    }

    /** Makes a lane due because a node has answered it. */
    void answered(Lane lane, long now) {
        Slot slot = slots.get(lane);
        if (slot != null && !hasten(slot, now)) {
            slot.answered = true;
        }
    }

    /** Makes a lane due because a person has changed some of its rows. */
    void decided(Lane lane, long now) {
        Optional.ofNullable(slots.get(lane)).ifPresent(slot -> slot.worker.endWait());
        answered(lane, now);
    }

    /** Makes a lane due that has new rows, unless it would look soon by itself. {@code endsRest} is for rows that are known to be new. */
    void offerRows(Lane lane, boolean endsRest, long now) {
        Slot slot = slots.get(lane);
        if (slot != null && !idle.contains(slot)) {
            slot.hasNewRows |= endsRest;
        } else if (slot != null && (slot.worker.awaitsRows() || (endsRest && slot.worker.isResting()))) {
            hasten(slot, now);
        }
    }

    /** Makes the lanes due that were waiting for a block of this height. */
    void offerBlock(long height, long now) {
        slots.values().stream().filter(slot -> slot.worker.awaitsBlock(height)).forEach(slot -> hasten(slot, now));
    }

    /** Each of them counts as running until it is {@link #finished}. */
    List<Slot> takeDue(long now) {
        List<Slot> due = new ArrayList<>();
        while (!idle.isEmpty() && now - idle.first().dueAt >= 0) {
            due.add(requireNonNull(idle.pollFirst()));
        }
        return due;
    }

    /** Without a pause the lane is dropped. What happened during the step can bring the next one forward. */
    void finished(Slot slot, Optional<Duration> pause, long height, long now) {
        boolean again = slot.answered
                || slot.worker.awaitsBlock(height)
                || (slot.hasNewRows && (pause.isEmpty() || slot.worker.awaitsRows() || slot.worker.isResting()));
        slot.answered = false;
        slot.hasNewRows = false;
        if (again || pause.isPresent()) {
            setDue(slot, again ? now : now + pause.orElseThrow().toNanos());
        } else {
            slots.remove(slot.lane);
        }
    }

    /** The time until some lane is due, in nanoseconds. */
    long untilNext(long now) {
        return idle.isEmpty() ? Long.MAX_VALUE : idle.first().dueAt - now;
    }

    Stream<LaneWorker> workers() {
        return slots.values().stream().map(slot -> slot.worker);
    }

    Stream<LaneWorker> idleWorkers() {
        return idle.stream().map(slot -> slot.worker);
    }

    /** Returns false if the lane is running. */
    private boolean hasten(Slot slot, long now) {
        boolean wasIdle = idle.remove(slot);
        if (wasIdle) {
            setDue(slot, slot.dueAt - now < 0 ? slot.dueAt : now);
        }
        return wasIdle;
    }

    private void setDue(Slot slot, long at) {
        slot.dueAt = at;
        idle.add(slot);
    }
}
