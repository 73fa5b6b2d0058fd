package org.evo4j.cli;

import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.client.node.Channels;
import org.evo4j.client.node.IoThreads;
import org.evo4j.proof.BlockInfo;

/** What makes the command's process start and end sooner. None of it changes a result. */
final class ShortProcess {
    private static final String NETTY = "io.grpc.netty.shaded.io.netty.";
    private static final Set<String> OFFLINE = Set.of("decode", "verify", "keys", "completion", "help", "devnet");

    private ShortProcess() {}

    static void begin(String[] args) {
        // Each takes longer to load than it would save in a command's few connections.
        System.getProperties().putIfAbsent(NETTY + "jfr.enabled", "false");
        System.getProperties().putIfAbsent(NETTY + "transport.noNative", "true");
        if (args.length > 0 && !OFFLINE.contains(args[0])) {
            Thread loader = new Thread(() -> load(args), "evo4j-load");
            loader.setDaemon(true);
            loader.start();
        }
        System.setProperty(IoThreads.OWN, "true");
    }

    /** The JVM waits 300 ms at its exit for any thread that is in the kernel. Java 17's HTTP client cannot be closed, but ends at an interrupt. */
    static void end() {
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith(IoThreads.NAME)) {
                IoThreads.stop();
            } else if (thread.getName().endsWith("-SelectorManager")) {
                thread.interrupt();
            }
        }
    }

    /** Loads what a client will need, while the main thread parses the arguments. Nothing here logs, connects or makes a file. */
    private static void load(String[] args) {
        try {
            var unused = new Channels(null);
            new SecureRandom().nextInt();
            // The first hash of a record makes the JVM generate code.
            var unusedHash = new BlockInfo(0, 0, Instant.EPOCH, ProtocolVersion.LATEST, "").hashCode();
            if (Stream.of(args).anyMatch(NetworkFile::isName)) {
                SSLContext.getDefault();
            }
        } catch (NoSuchAlgorithmException | RuntimeException | LinkageError e) {
            // The main thread meets the same failure if it needs these, and reports it.
        }
    }
}
