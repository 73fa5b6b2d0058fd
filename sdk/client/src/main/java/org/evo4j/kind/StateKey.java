package org.evo4j.kind;

import java.util.Optional;
import org.evo4j.Identifier;

/**
 * A place in the state that a write changes: one document, or under a type name that no document has, something else.
 *
 * @param id the document's, or the same as the first
 */
public record StateKey(Identifier contractId, String typeName, Identifier id) {
    private static final String NO_CONTRACT = "$funds";

    public static StateKey ofContract(Identifier id) {
        return new StateKey(id, "", id);
    }

    /** An identity, or any id that stands for one payment. */
    public static StateKey outsideContracts(Identifier id) {
        return new StateKey(id, NO_CONTRACT, id);
    }

    public boolean isInAContract() {
        return !typeName.equals(NO_CONTRACT);
    }

    public Optional<Identifier> documentId() {
        return typeName.isEmpty() || !isInAContract() ? Optional.empty() : Optional.of(id);
    }
}
