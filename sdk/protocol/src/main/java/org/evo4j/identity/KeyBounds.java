package org.evo4j.identity;

import org.evo4j.Identifier;

/** Where a key may be used. */
public sealed interface KeyBounds {
    /** Within one contract. */
    record Contract(Identifier contractId) implements KeyBounds {}

    /** Within one document type of one contract. */
    record Type(Identifier contractId, String documentType) implements KeyBounds {}

    /** Within the members of a contract group. */
    record ContractGroup(Identifier groupId) implements KeyBounds {}
}
