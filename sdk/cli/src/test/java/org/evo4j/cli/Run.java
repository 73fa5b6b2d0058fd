package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.support.Corpus;
import tools.jackson.databind.JsonNode;

/** One run of the command in this process. */
public record Run(int exit, String out, String err) {
    public static Run of(String input, Object... args) {
        return of(input.getBytes(UTF_8), args);
    }

    public static Run of(byte[] input, Object... args) {
        return of(Map.of(), Screens.Sink.FILE, input, args);
    }

    /** Arguments that are lists are spread. */
    public static Run of(Map<String, String> environment, Screens.Sink sink, byte[] input, Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exit = Main.run(
                new Terminal(new ByteArrayInputStream(input), out, err, environment, any -> sink), words(args));
        return new Run(exit, out.toString(UTF_8), err.toString(UTF_8));
    }

    static Process inAnotherProcess(Object... args) throws IOException {
        return process(args).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    }

    static ProcessBuilder process(Object... args) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return new ProcessBuilder(words(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                List.of(words(args))));
    }

    static String[] words(Object... args) {
        return Stream.of(args)
                .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
                .map(String::valueOf)
                .toArray(String[]::new);
    }

    public Run exits(int expected) {
        assertThat(exit).as("exit code, after%n%s%s", out, err).isEqualTo(expected);
        assertThat(err).doesNotContain("Exception", "  at ");
        return this;
    }

    public List<JsonNode> results() {
        return out.lines().map(Corpus::parse).toList();
    }

    public JsonNode result() {
        assertThat(results()).hasSize(1);
        return results().get(0);
    }

    /** Returns one member of every result, as text; an empty one where it is absent. */
    public List<String> column(String member) {
        return results().stream()
                .map(result -> result.path(member).asString(""))
                .toList();
    }
}
