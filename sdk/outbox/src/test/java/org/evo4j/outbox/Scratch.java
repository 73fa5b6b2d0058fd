package org.evo4j.outbox;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/** Makes folders in memory where it can. Crashes in these tests are simulated, so nothing is gained by waiting for a disk. */
final class Scratch implements TempDirFactory {
    private static final Path MEMORY = Path.of("/dev/shm");

    static Path folder() throws IOException {
        return Files.isWritable(MEMORY)
                ? Files.createTempDirectory(MEMORY, "evo4j")
                : Files.createTempDirectory("evo4j");
    }

    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension) throws IOException {
        return folder();
    }
}
