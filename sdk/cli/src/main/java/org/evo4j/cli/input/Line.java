package org.evo4j.cli.input;

import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** One line of input that is not blank. If it could not be read, asking for its content throws the reason. */
public final class Line {
    private final long number;
    private final String raw;
    private final String text;
    private final @Nullable String problem;
    private final boolean cutsOff;
    private final String place;

    Line(long number, String raw, @Nullable String problem) {
        this(number, raw, problem, false, "");
    }

    private Line(long number, String raw, @Nullable String problem, boolean cutsOff, String place) {
        this.place = place;
        this.number = number;
        this.raw = raw;
        this.text = Lines.trim(raw);
        this.problem = problem;
        this.cutsOff = cutsOff;
    }

    /** A fault after which nothing more can be read. */
    static Line cutOff(long number, String problem) {
        return new Line(number, "", problem, true, "");
    }

    /** Returns it as a row or an item, which its line alone may not find. */
    Line at(String place) {
        return new Line(number, raw, problem, cutsOff, place + ": ");
    }

    /** Returns the message for a refusal of it. */
    public String refusal(RuntimeException e) {
        return place + e.getMessage();
    }

    /** Whether it is a fault that hides the rest of the input. */
    public boolean cutsOff() {
        return cutsOff;
    }

    boolean isBlank() {
        return problem == null && text.isEmpty();
    }

    /** The text as it stands, even if it is damaged. */
    String raw() {
        return raw;
    }

    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** Treats an argument as a line. */
    public static Line of(long number, String text) {
        return new Line(number, text, null);
    }

    /** Returns its place in the input, from 1 and counting blank lines. */
    public long number() {
        return number;
    }

    /** Returns the text, without spaces at either end. */
    public String text() {
        if (problem != null) {
            throw new DecodeException(problem);
        }
        return text;
    }

    int length() {
        return text.length();
    }

    public boolean isObject() {
        return text().startsWith("{");
    }

    /** Returns the JSON object that the line holds. */
    public Value object() {
        if (!isObject() || !text.endsWith("}")) {
            throw new DecodeException("expected one whole JSON object a line, from { to }");
        }
        try {
            return Json.parse(text);
        } catch (DecodeException e) {
            throw new DecodeException(String.valueOf(e.getMessage()).replaceFirst("at line 1, ", "at "), e);
        }
    }

    /** Returns the bytes of hex or base64, or of the member {@code hex} of an object such as {@code prepare} prints. */
    public byte[] bytes() {
        if (!isObject()) {
            return EncodedBytes.parse(text);
        }
        Value json = object();
        return EncodedBytes.parse(json.get("hex")
                .flatMap(Value::asText)
                .orElseThrow(() -> new DecodeException(json.get("error")
                        .flatMap(Value::asText)
                        .map(error -> "an earlier command gave no bytes for this line: " + error)
                        .orElse("expected hex, base64, or an object with the member hex"))));
    }
}
