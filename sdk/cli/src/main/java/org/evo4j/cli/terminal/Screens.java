package org.evo4j.cli.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds out where the process's output goes, which Java does not tell for each stream. */
public final class Screens {
    /** Where a stream leads. */
    public enum Sink {
        SCREEN,
        FILE,
        /** Another program, or something unknown. */
        PIPE
    }

    private Screens() {}

    public static Sink of(int descriptor) {
        Path stream = Path.of("/dev/fd/" + descriptor);
        if (Files.isRegularFile(stream)) {
            return Sink.FILE;
        }
        try {
            String target = Files.readSymbolicLink(stream).toString();
            return target.startsWith("/dev/pts") || target.startsWith("/dev/tty") ? Sink.SCREEN : Sink.PIPE;
        } catch (IOException notLinux) {
            return hasConsole() ? Sink.SCREEN : Sink.PIPE;
        }
    }

    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22
    private static boolean hasConsole() {
        return System.console() != null;
    }
}
