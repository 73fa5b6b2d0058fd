package org.evo4j.cli.input;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.evo4j.DecodeException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** A contract in a file: JSON (whole, or just its document schemas), hex or base64. */
public final class ContractFile {
    private ContractFile() {}

    public static DataContract read(Path file) {
        return Lines.parseFile(file, "contract file", ContractFile::parse);
    }

    /**
     * Reads a type to decode stored documents with. Nested objects are stored in the order of their schema's keys, which
     * tools for JSON feel free to change, so an order that differs from the positions gets a warning.
     */
    public static DocumentType readStoredType(Path file, String name, Consumer<String> warnings) {
        return Lines.parseFile(file, "contract file", text -> {
            DocumentType type = parse(text).documentType(name);
            if (isJson(text)) {
                Stream.concat(members(type.schema()), type.contract().definitions().entrySet().stream())
                        .flatMap(ContractFile::outOfOrder)
                        .forEach(
                                path -> warnings.accept(
                                        "the members of " + path + " in " + file
                                                + " are not in the order of their positions. They are decoded in the file's order; if its"
                                                + " keys were ever sorted, the values are wrong, so give the contract as hex, base64 or an id"));
            }
            return type;
        });
    }

    private static Stream<String> outOfOrder(Map.Entry<String, Value> property) {
        List<BigInteger> positions = members(property.getValue())
                .flatMap(member -> member.getValue().get("position").flatMap(Value::asInteger).stream())
                .toList();
        return Stream.concat(
                positions.equals(positions.stream().sorted().toList()) ? Stream.empty() : Stream.of(property.getKey()),
                members(property.getValue())
                        .flatMap(ContractFile::outOfOrder)
                        .map(path -> property.getKey() + "." + path));
    }

    private static Stream<Map.Entry<String, Value>> members(Value schema) {
        return schema.get("properties").stream().flatMap(properties -> properties.asMap().entrySet().stream());
    }

    private static boolean isJson(String text) {
        return text.contains("{") || text.contains("[");
    }

    private static DataContract parse(String text) {
        if (isJson(text)) {
            return Json.parseRounding(text)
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
