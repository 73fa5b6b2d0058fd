package org.evo4j.contract;

import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.codec.Layout;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * JSON that loads as an equal contract. Equal contracts have the same bytes, and each SDK picks its own wire types for
 * a schema's values, which JSON cannot tell apart. So the bytes go beside the JSON where it alone would not give them.
 */
final class ExactJson {
    static final String BYTES = "$bytes";

    private ExactJson() {}

    static String write(DataContract contract) {
        Map<String, Object> json = new LinkedHashMap<>(contract.toMap());
        if (!DataContract.fromJson(Json.write(json)).equals(contract)) {
            json.put(BYTES, contract.toBytes());
        }
        return Json.write(json);
    }

    /** Returns the contract in the bytes, unless the other members were edited: what a person can read always counts. */
    static Optional<DataContract> read(Value bytes, Map<String, Value> others) {
        DataContract stored;
        try {
            stored = DataContract.fromBytes(
                    Base64.getDecoder().decode(bytes.asText().orElse("")));
        } catch (DecodeException | IllegalArgumentException damaged) {
            throw Layout.expected("/" + BYTES, "a serialized contract in base64; remove it, as the rest is enough");
        }
        return Optional.of(stored).filter(any -> Json.write(stored.toMap()).equals(Json.write(others)));
    }
}
