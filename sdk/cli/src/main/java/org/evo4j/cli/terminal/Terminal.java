package org.evo4j.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/** The streams and environment of one run. Output is UTF-8, flushed line by line, with control characters escaped. */
public final class Terminal {
    private final InputStream in;
    private final OutputStream out;
    private final OutputStream err;
    private final Map<String, String> environment;
    private final IntFunction<Screens.Sink> sinks;
    private final Secrets secrets = new Secrets();
    private String statusLine = "";

    public Terminal(
            InputStream in,
            OutputStream out,
            OutputStream err,
            Map<String, String> environment,
            IntFunction<Screens.Sink> sinks) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.environment = environment;
        this.sinks = sinks;
    }

    public InputStream in() {
        return in;
    }

    /** Returns an environment variable, unless it is unset or blank. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }

    /** Returns an environment variable even if it is blank, or an empty text if it is unset. */
    public String exactVariable(String name) {
        return environment.getOrDefault(name, "");
    }

    public Screens.Sink outputSink() {
        return sinks.apply(1);
    }

    /** Whether a person sees the messages as they come. */
    public boolean isWatched() {
        return sinks.apply(2) == Screens.Sink.SCREEN;
    }

    public void hideSecretsOf(String... arguments) {
        secrets.learn(arguments);
    }

    /** Whether the arguments seem to hold a wallet's words or passphrase. */
    public boolean hasWordsInArguments() {
        return secrets.includeWords();
    }

    public PrintWriter helpWriter() {
        return new PrintWriter(new OutputStreamWriter(out, UTF_8), true);
    }

    /** Prints one result as a line of JSON. */
    public void result(Object json) {
        line(out, Json.write(json));
    }

    /** Prints a line of a result that is meant for people. */
    public void text(String line) {
        line(out, Json.printable(line));
    }

    /** Clears the screen for a result that replaces the last one. Anywhere else, it prints an empty line. */
    public void newPage() {
        write(out, outputSink() == Screens.Sink.SCREEN ? "\u001b[H\u001b[2J" : "\n");
    }

    /** Prints the result of an input line that could not be used. */
    public Exit badLine(long number, @Nullable String problem) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("line", number);
        json.put("error", secrets.hide(String.valueOf(problem)));
        result(json);
        return Exit.FAILED;
    }

    /** Prints a line for people, on standard error. */
    public void say(String message) {
        line(err, Json.printable(secrets.hide(message)));
    }

    /** Prints a problem on standard error. */
    public void warn(String problem) {
        say("evo4j: " + problem);
    }

    /** Keeps a text on the screen's last line, below all that is printed. An empty one removes it. */
    public synchronized void status(String text) {
        statusLine = text;
        write(err, "\r\u001b[K" + text);
    }

    private synchronized void line(OutputStream stream, String text) {
        String shown = statusLine;
        if (!shown.isEmpty()) {
            status("");
        }
        write(stream, text + "\n");
        if (!shown.isEmpty()) {
            status(shown);
        }
    }

    private static void write(OutputStream stream, String text) {
        try {
            stream.write(text.getBytes(UTF_8));
            stream.flush();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the output", e);
        }
    }
}
