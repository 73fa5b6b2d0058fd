package org.evo4j.cli.input;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.value.Value;

/** Reads the values that name an {@code indexOnly} document. */
public final class DocumentValues {
    public static final String CREATED_AT = Timestamp.CREATED_AT.fieldName();

    private DocumentValues() {}

    /** The time of the create may be among the properties, or given apart. */
    public static Document read(DocumentType type, Identifier ownerId, Value json, Optional<Value> time) {
        Map<String, Value> properties = new LinkedHashMap<>(json.asMap());
        properties.remove(CREATED_AT);
        Document.Builder document = Document.builder(type, ownerId)
                .propertiesFromJson(json instanceof Value.Struct ? Value.of(properties) : json);
        json.get(CREATED_AT)
                .or(() -> time)
                .ifPresent(given -> document.timestamp(
                        Timestamp.CREATED_AT,
                        given.asInteger()
                                .filter(number -> number.signum() >= 0 && number.bitLength() < Long.SIZE)
                                .map(BigInteger::longValue)
                                .orElseThrow(() -> new DecodeException(
                                        CREATED_AT + " is a time in milliseconds, as query prints it"))));
        return document.build();
    }
}
