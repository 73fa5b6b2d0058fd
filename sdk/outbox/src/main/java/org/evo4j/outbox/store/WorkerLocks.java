package org.evo4j.outbox.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.outbox.OutboxException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows which workers of one SQLite file are alive. Each holds a lock on an empty file beside it, which the system drops
 * the moment the process dies. A wrong answer only moves a lease early or late; fencing keeps that safe.
 */
final class WorkerLocks {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerLocks.class);

    /** Closing any channel to a file drops the whole process's lock on it, so this process's own are never probed. */
    private static final Set<String> IN_THIS_PROCESS = ConcurrentHashMap.newKeySet();

    private final Path database;
    private final String own = UUID.randomUUID().toString();
    private @Nullable FileChannel held;

    WorkerLocks(Path database) {
        this.database = database;
    }

    /** The lock is taken on first use, so that a process that only reads leaves no file. */
    synchronized String own() {
        if (held == null) {
            IN_THIS_PROCESS.add(own);
            try {
                sweep();
                held = FileChannel.open(fileOf(own), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                held.lock();
            } catch (IOException e) {
                throw new OutboxException(
                        "cannot create a lock file beside the outbox " + database
                                + "; check the folder's permissions and free space",
                        e);
            }
        }
        return own;
    }

    boolean isDead(String worker) {
        if (IN_THIS_PROCESS.contains(worker) || !worker.matches("[0-9a-f-]{36}")) {
            return false;
        }
        synchronized (IN_THIS_PROCESS) {
            try (FileChannel channel = FileChannel.open(fileOf(worker), StandardOpenOption.WRITE)) {
                return channel.tryLock() != null;
            } catch (NoSuchFileException gone) {
                return true;
            } catch (IOException unknown) {
                return false;
            }
        }
    }

    synchronized void close() {
        try {
            if (held != null) {
                held.close();
                Files.deleteIfExists(fileOf(own));
            }
        } catch (IOException e) {
            LOG.warn("Could not remove {}; the next worker will", fileOf(own), e);
        } finally {
            IN_THIS_PROCESS.remove(own);
        }
    }

    /** Removes the files of killed workers, but not one so new that its owner may be about to lock it. */
    private void sweep() throws IOException {
        String prefix = String.valueOf(fileOf("").getFileName());
        try (DirectoryStream<Path> files = Files.newDirectoryStream(
                requireNonNull(database.getParent()),
                file -> String.valueOf(file.getFileName()).startsWith(prefix))) {
            for (Path file : files) {
                boolean old = System.currentTimeMillis() - file.toFile().lastModified() > 1_000;
                if (old && isDead(String.valueOf(file.getFileName()).substring(prefix.length()))) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    private Path fileOf(String worker) {
        return database.resolveSibling(database.getFileName() + "-worker-" + worker);
    }
}
