package org.evo4j.name;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.dpns.Dpns;

/**
 * A name that is registered.
 *
 * @param name with the label as its holder wrote it
 * @param document the record of it, which can be transferred and sold like any other document
 * @since 0.2.0
 */
public record Domain(Name name, Document document) {
    /** Returns who holds the name. */
    public Identifier ownerId() {
        return document.ownerId();
    }

    /** Returns the identity that the name points to. Up to protocol 14 a holder may point it to anyone. */
    public Optional<Identifier> identityId() {
        return Dpns.identityOf(document);
    }

    /** Returns the fields that {@code evo4j name} prints. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("name", name.toString());
        identityId().ifPresent(id -> map.put("identityId", id));
        map.put("ownerId", ownerId());
        map.put("documentId", document.id());
        return Collections.unmodifiableMap(map);
    }
}
