package org.evo4j.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A Node.js script in {@code src-it/peers}, where other Dash SDKs judge ours. The packages are installed on first use.
 * Without Node.js the test is skipped, or fails under CI.
 */
public final class Peer implements AutoCloseable {
    private static final Path FOLDER = Checkout.root().resolve("src-it/peers");
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final JsonMapper JSON = new JsonMapper();

    private final Process process;
    private final BufferedWriter requests;
    private final BufferedReader answers;

    private Peer(Process process) {
        this.process = process;
        this.requests = process.outputWriter(UTF_8);
        this.answers = process.inputReader(UTF_8);
    }

    /** Starts a script that offers functions through {@code serve.mjs}. */
    public static Peer start(String script) {
        return start(command(script));
    }

    /** Returns the command line that runs a script from any folder. */
    public static List<String> command(String script, String... arguments) {
        install();
        return Stream.concat(Stream.of("node", FOLDER.resolve(script).toString()), Stream.of(arguments))
                .toList();
    }

    /** Starts any program that answers calls as {@code serve.mjs} does. */
    public static Peer start(List<String> command) {
        try {
            return new Peer(launch(command));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a script to its end and returns its standard output. Fails unless it exits with 0. */
    public static String run(String script, String... arguments) {
        try {
            return output(command(script, arguments));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Calls one of the script's functions.
     *
     * @param arguments maps, lists, strings, numbers or JSON nodes
     * @throws Refusal if the function throws
     */
    public JsonNode call(String function, Object arguments) {
        CompletableFuture<?> watchdog = killLater(process);
        try {
            requests.write(JSON.writeValueAsString(Map.of("call", function, "args", arguments)) + "\n");
            requests.flush();
            for (String line = answers.readLine(); line != null; line = answers.readLine()) {
                if (line.startsWith("=")) {
                    JsonNode answer = Corpus.parse(line.substring(1));
                    if (answer.has("error")) {
                        throw new Refusal(function + " " + arguments + ": "
                                + answer.get("error").asString());
                    }
                    return answer.get("result");
                }
            }
            throw new AssertionError("the script ended, or took over " + PATIENCE + ", during " + function);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            watchdog.cancel(false);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    /** The other SDK threw. */
    public static final class Refusal extends RuntimeException {
        Refusal(String message) {
            super(message);
        }
    }

    private static synchronized void install() {
        Path lockFile = FOLDER.resolve("package-lock.json");
        Path installed = FOLDER.resolve("node_modules/.installed-lock.json");
        // Two builds may share the checkout.
        try (FileChannel channel = FileChannel.open(
                        FOLDER.resolve(".install.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileLock ignored = channel.lock()) {
            if (!Files.exists(installed) || Files.mismatch(lockFile, installed) >= 0) {
                output(List.of("npm", "ci", "--prefer-offline"));
                Files.copy(lockFile, installed);
            }
        } catch (IOException | AssertionError e) {
            Checkout.require(false, "Node.js 20 and `npm ci` in " + FOLDER + " (" + e.getMessage() + ")");
        }
    }

    private static String output(List<String> command) throws IOException {
        Process process = launch(command);
        CompletableFuture<?> watchdog = killLater(process);
        try {
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            int exit = process.onExit().join().exitValue();
            if (exit != 0) {
                throw new AssertionError(String.join(" ", command) + " exited with " + exit + "\n" + output);
            }
            return output;
        } finally {
            watchdog.cancel(false);
        }
    }

    private static Process launch(List<String> command) throws IOException {
        return new ProcessBuilder(command)
                .directory(FOLDER.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static CompletableFuture<?> killLater(Process process) {
        return CompletableFuture.runAsync(
                process::destroyForcibly, CompletableFuture.delayedExecutor(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    }
}
