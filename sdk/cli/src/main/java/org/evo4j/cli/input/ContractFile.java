package org.evo4j.cli.input;

import java.nio.file.Path;
import org.evo4j.DecodeException;
import org.evo4j.contract.DataContract;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** A contract in a file: JSON (whole, or just its document schemas), hex or base64. */
public final class ContractFile {
    private ContractFile() {}

    public static DataContract read(Path file) {
        return Lines.parseFile(file, "contract file", ContractFile::parse);
    }

    private static DataContract parse(String text) {
        String start = text.stripLeading();
        if (start.startsWith("{") || start.startsWith("[")) {
            return Json.parse(text)
                    .get("hex")
                    .flatMap(Value::asText)
                    .map(hex -> DataContract.fromBytes(EncodedBytes.parse(hex)))
                    .orElseGet(() -> DataContract.fromJson(text));
        }
        byte[] bytes;
        try {
            // xxd and base64 wrap their output.
            bytes = EncodedBytes.parse(text.replace("\n", ""));
        } catch (DecodeException e) {
            throw new DecodeException("it is not a JSON object, and as bytes: " + e.getMessage(), e);
        }
        return DataContract.fromBytes(bytes);
    }
}
