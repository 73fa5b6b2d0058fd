package org.evo4j.cli.outbox;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.store.Notes;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * The inputs that an outbox has not stored to their end. A run notes how far it is before it stores each batch, and removes
 * the note at the end, so the note outlasts any crash. A run of the same input that comes to an earlier note's key
 * takes that note over.
 */
final class OpenInputs {
    private static final String PREFIX = "input-";

    private final Notes notes;
    private final String input;
    private final String own = PREFIX + UUID.randomUUID();
    private final Map<String, Open> earlier;
    private boolean noted;

    /** An input, and the last line of it that a run set out to store. */
    record Open(String input, long line, String key) {
        Map<String, Object> toMap() {
            return new TreeMap<>(Map.of("input", input, "line", line, "key", key));
        }

        private static Open parse(String note) {
            Value json = Json.parse(note);
            return new Open(
                    json.get("input").flatMap(Value::asText).orElse(""),
                    json.get("line")
                            .flatMap(Value::asInteger)
                            .orElse(BigInteger.ZERO)
                            .longValue(),
                    json.get("key").flatMap(Value::asText).orElse(""));
        }

        @Override
        public String toString() {
            return input + " may not be stored to its end: a run of it stopped "
                    + (line == 0 ? "at its start" : "near line " + line + ", key '" + key + "'");
        }
    }

    OpenInputs(Outbox outbox, String input) {
        this.notes = outbox.notes();
        this.input = input;
        this.earlier = read(outbox);
    }

    private static Map<String, Open> read(Outbox outbox) {
        Map<String, Open> open = new LinkedHashMap<>();
        outbox.notes().all().forEach((name, note) -> {
            if (name.startsWith(PREFIX)) {
                open.put(name, Open.parse(note));
            }
        });
        return open;
    }

    /** The furthest note of each file, and every note of a pipe. */
    static List<Open> list(Outbox outbox) {
        Set<String> files = new HashSet<>();
        return read(outbox).values().stream()
                .sorted(Comparator.comparingLong(Open::line).reversed())
                .filter(open -> open.input().equals(Input.PIPE) || files.add(open.input()))
                .distinct()
                .toList();
    }

    static void forgetAll(Outbox outbox) {
        read(outbox).keySet().forEach(outbox.notes()::remove);
    }

    /** Call this before the keys are stored. The last of them is on the given line. */
    void reach(long line, List<String> keys) {
        notes.put(own, Json.write(new Open(input, line, keys.get(keys.size() - 1)).toMap()));
        noted = true;
        for (String name : List.copyOf(earlier.keySet())) {
            Open open = requireNonNull(earlier.get(name));
            // A file may have been mended above that key. A pipe has no name, so its place has to tell.
            if (open.input().equals(input)
                    && (open.line() == 0 || keys.contains(open.key()))
                    && (!input.equals(Input.PIPE) || line >= open.line())) {
                notes.remove(name);
                earlier.remove(name);
            }
        }
    }

    /** Notes the input even if the run has stored none of it. */
    void leaveOpen() {
        if (!noted) {
            notes.put(own, Json.write(new Open(input, 0, "").toMap()));
        }
    }

    void finish() {
        if (noted) {
            notes.remove(own);
            noted = false;
        }
    }
}
