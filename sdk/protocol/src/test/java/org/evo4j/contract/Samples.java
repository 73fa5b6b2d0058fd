package org.evo4j.contract;

import java.util.Arrays;
import org.evo4j.Identifier;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Short ways to write contracts in tests. JSON is written with single quotes. */
public final class Samples {
    public static final Identifier OWNER = id(1);
    public static final String ID =
            "'type':'array','byteArray':true,'minItems':32,'maxItems':32,'contentMediaType':'application/x.dash.dpp.identifier'";

    private Samples() {}

    public static Identifier id(int fill) {
        byte[] bytes = new byte[32];
        Arrays.fill(bytes, (byte) fill);
        return Identifier.of(bytes);
    }

    public static Value json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }

    /** A document schema with these properties; further keywords each end in a comma. */
    public static Value schema(String properties, String keywords) {
        return json("{" + keywords + "'type':'object','properties':{" + properties + "},'additionalProperties':false}");
    }

    /** A contract with one type, named note. */
    public static DataContract contract(String properties, String keywords) {
        return DataContract.builder()
                .id(id(2))
                .ownerId(OWNER)
                .documentSchema("note", schema(properties, keywords))
                .build();
    }

    public static DocumentType type(String properties, String keywords) {
        return contract(properties, keywords).documentType("note");
    }
}
