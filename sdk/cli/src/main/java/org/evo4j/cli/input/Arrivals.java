package org.evo4j.cli.input;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads lines ahead on a thread, to tell when each came and whether more are waiting. */
public final class Arrivals implements AutoCloseable {
    private static final int MOST_LINES = 1_024;
    private static final int MOST_CHARACTERS = 2 * Lines.MAX_BYTES;

    /** A line, and the reading of {@link System#nanoTime} at which it was there to be read. */
    public record Arrival(Line line, long at) {}

    private final BlockingQueue<Optional<Arrival>> queue = new LinkedBlockingQueue<>();
    private final Semaphore room = new Semaphore(MOST_CHARACTERS);
    private final Thread reader;
    private volatile @Nullable Throwable failure;
    private boolean ended;

    /** Takes over the lines, and closes them at their end. */
    public Arrivals(LineSource lines) {
        reader = new Thread(() -> read(lines), "evo4j-input");
        reader.setDaemon(true);
        reader.start();
    }

    /** Waits for the next line. Returns null at the end. */
    public @Nullable Arrival next() throws InterruptedException {
        return ended ? null : taken(queue.take());
    }

    /** Returns the next line, or null if none comes in time or the input has {@linkplain #hasEnded ended}. */
    public @Nullable Arrival poll(Duration patience) throws InterruptedException {
        Optional<Arrival> next = ended ? null : queue.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        return next == null ? null : taken(next);
    }

    public boolean hasEnded() {
        return ended;
    }

    @Override
    public void close() {
        reader.interrupt();
    }

    private @Nullable Arrival taken(Optional<Arrival> next) {
        ended = next.isEmpty();
        if (ended && failure instanceof Error error) {
            throw error;
        } else if (ended && failure instanceof RuntimeException e) {
            throw e;
        }
        next.ifPresent(arrival -> room.release(weight(arrival.line())));
        return next.orElse(null);
    }

    private void read(LineSource lines) {
        try (lines) {
            long heldUp = 0;
            for (Line line = lines.next(); line != null; line = lines.next()) {
                long now = System.nanoTime();
                room.acquire(weight(line));
                queue.add(Optional.of(new Arrival(line, now - heldUp)));
                // Time spent waiting for room says nothing about when later lines came.
                heldUp += System.nanoTime() - now;
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | OutOfMemoryError e) {
            failure = e;
        } finally {
            queue.add(Optional.empty());
        }
    }

    private static int weight(Line line) {
        return Math.max(line.length(), MOST_CHARACTERS / MOST_LINES);
    }
}
