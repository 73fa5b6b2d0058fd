package org.evo4j.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Text as people save it, a line at a time and in bounded memory: UTF-8, UTF-16 or UTF-32, with or without a byte-order
 * mark, with any line ending. Lines are decoded one by one, so a damaged one spoils no other.
 */
public final class Lines implements LineSource {
    static final int MAX_BYTES = 8 << 20;

    private final InputStream in;
    private final String name;
    private @Nullable Encoding encoding;
    private long number;
    private boolean afterCarriageReturn;

    private record Encoding(Charset charset, int width, boolean bigEndian) {}

    public Lines(InputStream in, String name) {
        this.in = new BufferedInputStream(in);
        this.name = name;
    }

    /** Opens a file, which may be a pipe. {@code what} says what it is for, such as "key file". */
    public static Lines open(Path file, String what) {
        try {
            return new Lines(new FileInputStream(file.toFile()), what + " " + file);
        } catch (FileNotFoundException e) {
            throw new UsageException("cannot read the " + what + " " + e.getMessage());
        }
    }

    /** Opens a command's input: the file, or standard input if there is none or it is "-". */
    public static Lines input(Terminal terminal, @Nullable Path file) {
        return file == null || file.toString().equals("-")
                ? new Lines(terminal.in(), "standard input")
                : open(file, "input file");
    }

    /** Whether a path gives the same bytes when it is opened again, as a pipe or an inherited stream does not. */
    public static boolean canBeReadAgain(Path path) {
        return Files.isRegularFile(path) && !path.startsWith("/dev/fd") && !path.startsWith("/dev/stdin");
    }

    /** Reads a small file whole and parses it. Lines keep their numbers, and an error names the file. */
    public static <T> T parseFile(Path file, String what, Function<String, T> parser) {
        StringBuilder text = new StringBuilder();
        try (Lines lines = open(file, what)) {
            long at = 1;
            for (Line line = lines.next(); line != null; line = lines.next()) {
                if (line.number() + text.length() > MAX_BYTES) {
                    throw new DecodeException("it is larger than " + (MAX_BYTES >> 20) + " MiB");
                }
                text.append("\n".repeat((int) (line.number() - at))).append(located(line));
                at = line.number();
            }
            if (text.isEmpty()) {
                throw new DecodeException("it is empty");
            }
            return parser.apply(text.toString());
        } catch (Evo4jException | IllegalArgumentException e) {
            throw new Evo4jException(what + " " + file + ": " + e.getMessage(), e);
        }
    }

    /** Returns the next line that is not blank, or null at the end. */
    @Override
    public @Nullable Line next() {
        Line line;
        do {
            line = nextOrBlank();
        } while (line != null && line.isBlank());
        return line;
    }

    @Nullable
    Line nextOrBlank() {
        try {
            if (encoding == null) {
                encoding = detect();
            }
            return read(encoding);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + name, e);
        }
    }

    /** Runs a step on one line, and reports the line if the step refuses it. */
    public static Exit attempt(Terminal terminal, Line line, Function<Line, Exit> step) {
        try {
            return step.apply(line);
        } catch (Evo4jException | IllegalArgumentException e) {
            return terminal.badLine(line.number(), line.refusal(e));
        }
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot close " + name, e);
        }
    }

    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Spaces of any kind, byte-order marks (joined files have several) and the end-of-file mark of DOS. */
    private static boolean isPadding(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b || c == 0x1a;
    }

    private static String located(Line line) {
        try {
            return line.text();
        } catch (DecodeException e) {
            throw new DecodeException("line " + line.number() + ": " + e.getMessage(), e);
        }
    }

    /** All input starts with a byte-order mark or with ASCII, so its first bytes tell the encoding. */
    private Encoding detect() throws IOException {
        in.mark(4);
        byte[] head = in.readNBytes(4);
        in.reset();
        int[] b = {-1, -1, -1, -1};
        for (int i = 0; i < head.length; i++) {
            b[i] = head[i] & 0xff;
        }
        if (b[0] == 0 && b[1] == 0 && b[3] > 0) {
            return new Encoding(Charset.forName("UTF-32BE"), 4, true);
        } else if ((b[0] == 0xfe && b[1] == 0xff) || (b[0] == 0 && b[1] > 0 && b[2] <= 0)) {
            return new Encoding(StandardCharsets.UTF_16BE, 2, true);
        } else if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] > 0 && b[1] == 0 && b[3] <= 0)) {
            return b[2] == 0 && b[3] == 0
                    ? new Encoding(Charset.forName("UTF-32LE"), 4, false)
                    : new Encoding(StandardCharsets.UTF_16LE, 2, false);
        }
        return new Encoding(UTF_8, 1, true);
    }

    private @Nullable Line read(Encoding encoding) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        byte[] unit = new byte[encoding.width()];
        boolean tooLong = false;
        int size;
        while ((size = in.readNBytes(unit, 0, unit.length)) > 0) {
            int code = size == unit.length ? code(unit, encoding.bigEndian()) : -1;
            boolean restOfCrLf = afterCarriageReturn && code == '\n';
            afterCarriageReturn = code == '\r';
            if (restOfCrLf) {
                continue;
            } else if (code == '\n' || code == '\r') {
                break;
            }
            tooLong |= bytes.size() >= MAX_BYTES;
            if (!tooLong) {
                bytes.write(unit, 0, size);
            }
        }
        if (size == 0 && bytes.size() == 0) {
            return null;
        }
        number++;
        return tooLong
                ? new Line(number, "", "the line is longer than " + (MAX_BYTES >> 20) + " MiB")
                : decode(bytes, encoding.charset());
    }

    private static int code(byte[] unit, boolean bigEndian) {
        int code = 0;
        for (int i = 0; i < unit.length; i++) {
            code = code << 8 | (unit[bigEndian ? i : unit.length - 1 - i] & 0xff);
        }
        return code;
    }

    private Line decode(ByteArrayOutputStream bytes, Charset charset) {
        String decoded = bytes.toString(charset);
        // A replacement character is either really there or marks damage, and only damage fails to encode back.
        if (decoded.indexOf(0xfffd) >= 0 && !Arrays.equals(decoded.getBytes(charset), bytes.toByteArray())) {
            return new Line(number, decoded, "the text is not valid " + charset + "; save the file as UTF-8");
        }
        return new Line(number, decoded, null);
    }
}
