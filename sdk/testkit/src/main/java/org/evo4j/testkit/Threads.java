package org.evo4j.testkit;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;

/** Makes daemon threads and remembers them, so that closing can wait until they are really gone. */
final class Threads implements ThreadFactory {
    private static final long PATIENCE_MS = 5_000;

    private final String name;
    private final List<Thread> made = new CopyOnWriteArrayList<>();

    Threads(String name) {
        this.name = name;
    }

    @Override
    public Thread newThread(Runnable task) {
        made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        made.add(thread);
        return thread;
    }

    /** Waits for the threads to end, once their executor has been shut down. */
    void join() {
        try {
            for (Thread thread : made) {
                if (!thread.equals(Thread.currentThread())) {
                    thread.join(PATIENCE_MS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
