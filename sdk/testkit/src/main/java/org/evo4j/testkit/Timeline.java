package org.evo4j.testkit;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.evo4j.TimeSource;

/** The network's time, real or virtual, and the tasks that are due on it. Tasks run holding the network's lock. */
interface Timeline extends TimeSource, AutoCloseable {
    /** Schedules a task and returns what cancels it. */
    Runnable after(Duration delay, Runnable task);

    /** Lets time pass until the condition holds, if time passes only on demand. */
    void runUntil(BooleanSupplier done);

    /** Returns how long a node holds a call whose caller will give up after this many nanoseconds. */
    Duration holdFor(long nanosToDeadline);

    @Override
    void close();
}
