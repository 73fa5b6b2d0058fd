package org.evo4j.transition;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.value.Value;

/**
 * The delete of a document of an {@code indexOnly} type, which names the document by all its values.
 *
 * @param base what it shares with a delete by id. Its document id only labels errors, and its own signable bytes are those of
 *     such a delete
 * @param values the document's properties, and {@code $createdAt} if the type's entries cover that
 * @since 0.2.0
 */
public record IndexOnlyDelete(DocumentTransition base, Map<String, Value> values) {
    /** Checks that the base is a delete, and copies the values. */
    public IndexOnlyDelete {
        if (!(base.action() instanceof DocumentAction.Delete)) {
            throw new IllegalArgumentException("the base of a delete cannot be a "
                    + base.action().operation().keyword());
        }
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    /** Returns the bytes that the signature covers. */
    public byte[] signableBytes() {
        return BatchCodec.encode(this);
    }
}
