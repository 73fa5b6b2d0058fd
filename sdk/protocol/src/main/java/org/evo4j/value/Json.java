package org.evo4j.value;

import java.io.StringWriter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.evo4j.DecodeException;
import org.evo4j.codec.Decimals;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;

/** JSON as evo4j reads and prints it: identifiers in base58, other bytes in base64, integers with all their digits. */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Value.MAX_DEPTH)
                    .build())
            .build();

    private Json() {}

    /**
     * Parses one JSON value, keeping the order of keys.
     *
     * @throws DecodeException naming the line, if the text is not JSON, repeats a key, nests too deeply, or holds a
     *     fraction with more digits than a {@code double} keeps
     */
    public static Value parse(String json) {
        return parse(json, false);
    }

    /**
     * Parses as {@link #parse} does, but rounds a long fraction to the nearest {@code double}.
     *
     * @since 0.2.0
     */
    public static Value parseRounding(String json) {
        return parse(json, true);
    }

    private static Value parse(String json, boolean rounds) {
        try (JsonParser parser =
                FACTORY.createParser(ObjectReadContext.empty(), json.startsWith("\uFEFF") ? json.substring(1) : json)) {
            if (parser.nextToken() == null) {
                throw new DecodeException("invalid JSON: the text is empty");
            }
            Value value = read(parser, rounds);
            if (parser.nextToken() != null) {
                throw invalid("more follows the first value", parser.currentTokenLocation());
            }
            return value;
        } catch (JacksonException e) {
            // The parser quotes a bare word, and a key pasted in the wrong place is one.
            throw invalid(
                    String.valueOf(e.getOriginalMessage())
                            .replaceFirst("(?s)token '.*?':", "word:")
                            .replaceFirst("(?s)(: enable `| \\(not recognized as one since).*", ""),
                    e.getLocation());
        }
    }

    /** Prints a {@link Value} or anything that {@link Value#of} takes, on one line that is safe for a terminal. */
    public static String write(@Nullable Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
            write(out, Value.of(value));
        }
        return printable(text.toString());
    }

    /** Replaces control, line-breaking and direction-changing characters with JSON escapes, for logs and terminals. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        int copied = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069)) {
                safe.append(text, copied, i).append("\\u").append(HexFormat.of().toHexDigits(c));
                copied = i + 1;
            }
        }
        return copied == 0 ? text : safe.append(text, copied, text.length()).toString();
    }

    private static DecodeException invalid(String problem, @Nullable TokenStreamLocation at) {
        String place = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        return new DecodeException("invalid JSON" + place + ": " + printable(problem));
    }

    private static Value read(JsonParser parser, boolean rounds) {
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                List<Value.Member> members = new ArrayList<>();
                for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                    parser.nextToken();
                    members.add(new Value.Member(new Value.Text(name), read(parser, rounds)));
                }
                yield new Value.Struct(members);
            }
            case START_ARRAY -> {
                List<Value> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(read(parser, rounds));
                }
                yield new Value.Array(items);
            }
            case VALUE_STRING -> new Value.Text(parser.getString());
            case VALUE_NUMBER_INT -> {
                BigInteger number = parser.getBigIntegerValue();
                yield IntegerType.U128.holds(number) || IntegerType.I128.holds(number)
                        ? Value.of(number)
                        : real(parser, rounds);
            }
            case VALUE_NUMBER_FLOAT -> real(parser, rounds);
            case VALUE_TRUE, VALUE_FALSE -> new Value.Bool(parser.getBooleanValue());
            default -> new Value.Null();
        };
    }

    private static Value real(JsonParser parser, boolean rounds) {
        if (!rounds && !Decimals.isPrintedDouble(parser.getString())) {
            throw invalid(
                    (parser.streamReadContext().pathAsPointer() + " " + Decimals.INEXACT).strip(),
                    parser.currentTokenLocation());
        }
        return new Value.Real(parser.getDoubleValue());
    }

    private static void write(JsonGenerator out, Value value) {
        if (value instanceof Value.Struct) {
            out.writeStartObject();
            value.asMap().forEach((key, member) -> write(out.writeName(key), member));
            out.writeEndObject();
        } else if (value instanceof Value.Array array) {
            out.writeStartArray();
            array.items().forEach(item -> write(out, item));
            out.writeEndArray();
        } else if (value instanceof Value.Int integer) {
            out.writeNumber(integer.value());
        } else if (value instanceof Value.Real real) {
            out.writeNumber(real.value());
        } else if (value instanceof Value.Bool bool) {
            out.writeBoolean(bool.value());
        } else if (value instanceof Value.Binary binary) {
            out.writeString(binary.value().toBase64());
        } else if (value instanceof Value.Null) {
            out.writeNull();
        } else {
            out.writeString(String.valueOf(value.toJava()));
        }
    }
}
