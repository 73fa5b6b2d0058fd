package org.evo4j.cli.outbox;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.store.Notes;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * The inputs that an outbox has not stored to their end. A run notes how far it is before it stores each batch, and removes
 * the note at the end, so the note outlasts any crash. A run that comes to another note's key has taken that input over.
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
            return input + " is not stored to its end; the outbox has it at most up to line " + line + ", key '" + key
                    + "'";
        }
    }

    OpenInputs(Outbox outbox, String input) {
        this.notes = outbox.notes();
        this.input = input;
        this.earlier = read(outbox);
    }

    static Map<String, Open> read(Outbox outbox) {
        Map<String, Open> open = new LinkedHashMap<>();
        outbox.notes().all().forEach((name, note) -> {
            if (name.startsWith(PREFIX)) {
                open.put(name, Open.parse(note));
            }
        });
        return open;
    }

    static void forgetAll(Outbox outbox) {
        read(outbox).keySet().forEach(outbox.notes()::remove);
    }

    /** Call this before the keys are stored. The last of them is on the given line. */
    void reach(long line, List<String> keys) {
        notes.put(own, Json.write(new Open(input, line, keys.get(keys.size() - 1)).toMap()));
        noted = true;
        for (String name : List.copyOf(earlier.keySet())) {
            if (keys.contains(requireNonNull(earlier.get(name)).key())) {
                notes.remove(name);
                earlier.remove(name);
            }
        }
    }

    void finish() {
        if (noted) {
            notes.remove(own);
            noted = false;
        }
    }
}
