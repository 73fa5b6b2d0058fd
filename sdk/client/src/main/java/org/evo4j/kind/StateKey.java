package org.evo4j.kind;

import java.util.Optional;
import org.evo4j.Identifier;

/**
 * A place in the state that a write changes: one document, or with an empty type name, a contract itself.
 *
 * @param id the document's, or the contract's again
 */
public record StateKey(Identifier contractId, String typeName, Identifier id) {
    public static StateKey ofContract(Identifier id) {
        return new StateKey(id, "", id);
    }

    public Optional<Identifier> documentId() {
        return typeName.isEmpty() ? Optional.empty() : Optional.of(id);
    }
}
