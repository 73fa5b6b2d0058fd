package org.evo4j.cli.input;

import java.io.StringWriter;
import java.util.function.Supplier;
import org.evo4j.DecodeException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** The items of JSON arrays, or objects that span several lines, each as one line. */
final class JsonItems {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().enable(JsonReadFeature.ALLOW_TRAILING_COMMA).build();

    private final LineReader reader;
    private final JsonParser parser;

    private long items;

    JsonItems(Supplier<@Nullable Line> lines) {
        reader = new LineReader(lines);
        parser = FACTORY.createParser(ObjectReadContext.empty(), reader);
    }

    @Nullable
    Line next() {
        try {
            JsonToken token;
            do {
                token = parser.nextToken();
            } while (token == JsonToken.END_ARRAY
                    || (token == JsonToken.START_ARRAY
                            && parser.streamReadContext().getNestingDepth() == 1));
            if (token == null) {
                return null;
            }
            long number = reader.number();
            String item = copyItem();
            return new Line(number, item, reader.endRecord().orElse(null)).at("item " + ++items);
        } catch (JacksonException e) {
            // The parser's message may quote a key that was pasted in the wrong place.
            return Line.cutOff(
                    reader.number(),
                    "the JSON is broken here, ends too early or nests too deeply, so nothing after it was read");
        } catch (DecodeException e) {
            return Line.cutOff(reader.number(), e.getMessage() + "; nothing after it was read");
        }
    }

    private String copyItem() {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
            copyToken(out);
            while (!out.streamWriteContext().inRoot()) {
                parser.nextToken();
                copyToken(out);
            }
        }
        return text.toString();
    }

    private void copyToken(JsonGenerator out) {
        if (parser.currentToken().isNumeric()) {
            out.writeNumber(parser.getString());
        } else {
            out.copyCurrentEvent(parser);
        }
    }
}
