package org.evo4j.cli.write;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.DocumentValues;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.query.DocumentQuery;
import org.evo4j.value.Value;

/**
 * A document as an input line gives it: its properties beside any {@code $id}, or a line that {@code query} printed.
 *
 * @param basedOn the revision that a line from {@code query} was read at
 */
record DocumentLine(Value json, Value properties, Optional<BigInteger> basedOn) {
    static DocumentLine of(Value json) {
        if (json.get("$ownerId").isPresent() && json.get("data").isPresent()) {
            return new DocumentLine(
                    json, json.get("data").get(), json.get("$revision").flatMap(Value::asInteger));
        }
        Map<String, Value> properties = new LinkedHashMap<>(json.asMap());
        properties.remove(DocumentQuery.ID);
        return new DocumentLine(json, Value.of(properties), Optional.empty());
    }

    Identifier id() {
        return Arguments.identifier(json, DocumentQuery.ID);
    }

    Document asNew(DocumentType type, Identifier ownerId) {
        if (json.get(DocumentQuery.ID).isPresent()) {
            throw new DecodeException("a new document gets its own id; leave $id out, or use prepare replace");
        }
        return Document.builder(type, ownerId).propertiesFromJson(properties).build();
    }

    /** For an indexOnly type. A line from {@code query} says whose document it is. */
    Document asValues(DocumentType type, Identifier authorId) {
        Identifier ownerId = json.get("$ownerId").isPresent() ? Arguments.identifier(json, "$ownerId") : authorId;
        return DocumentValues.read(type, ownerId, properties, json.get(DocumentValues.CREATED_AT));
    }

    /** The line holds the whole of the next revision: a property that it leaves out is removed. */
    Document asNextOf(Document stored) {
        long revision = stored.revision().orElse(1);
        if (basedOn.filter(read -> read.longValue() != revision).isPresent()) {
            throw new Evo4jException("the line is of revision " + basedOn.get() + ", and document " + stored.id()
                    + " is now at " + revision + "; query it again");
        }
        return stored.edit(Map.of()).toBuilder().propertiesFromJson(properties).build();
    }
}
