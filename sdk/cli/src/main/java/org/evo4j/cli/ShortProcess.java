package org.evo4j.cli;

import java.security.NoSuchAlgorithmException;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.client.node.IoThreads;

/** What makes the command's process start and end sooner. None of it changes a result. */
final class ShortProcess {
    private static final String NETTY = "io.grpc.netty.shaded.io.netty.";

    private ShortProcess() {}

    static void begin(String[] args) {
        // Each takes longer to load than it would save in a command's few connections.
        System.getProperties().putIfAbsent(NETTY + "jfr.enabled", "false");
        System.getProperties().putIfAbsent(NETTY + "transport.noNative", "true");
        if (Stream.of(args).anyMatch(NetworkFile::isName)) {
            Thread loader = new Thread(ShortProcess::load, "evo4j-load");
            loader.setDaemon(true);
            loader.start();
        }
        IoThreads.useOwn();
    }

    /** The JVM waits 300 ms at its exit for any thread that is in the kernel. Java 17's HTTP client cannot be closed, but ends at an interrupt. */
    static void end() {
        IoThreads.stop();
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().endsWith("-SelectorManager"))
                .forEach(Thread::interrupt);
    }

    /** Reads the trusted certificates, which a public network will need, while the main thread parses the arguments . */
    private static void load() {
        try {
            SSLContext.getDefault();

        } catch (NoSuchAlgorithmException | RuntimeException | LinkageError e) {
            // The main thread meets the same failure if it needs these, and reports it.
        }
    }
}
