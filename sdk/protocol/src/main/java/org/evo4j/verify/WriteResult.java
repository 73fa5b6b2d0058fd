package org.evo4j.verify;

import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.index.EntryWrite;
import org.evo4j.transition.SignedTransition;

/** What the wait for a transition returns. A proof shows state, which may or may not be what the write leaves. */
public sealed interface WriteResult {
    /**
     * The document as stored, or its proved absence.
     *
     * @param balance the owner's, from protocol 14
     */
    record OfDocument(Optional<Document> document, OptionalLong balance) implements WriteResult {}

    /** The item at the position of an {@code indexOnly} document, or its proved absence. */
    record OfEntry(EntryWrite write, Optional<Bytes> item, OptionalLong balance) implements WriteResult {}

    /** The contract as stored, or its proved absence. */
    record OfContract(Optional<DataContract> contract, OptionalLong balance) implements WriteResult {}

    /** A node's unproved word. A code below 10000 is a gRPC status, and says nothing about the transition. */
    record Reported(int code, Bytes detail, String message) implements WriteResult {}

    /** Neither an error nor a proof, which is how a node reports success when it gives no proof. */
    record Unproved() implements WriteResult {}

    /** Whether this is proved, and exactly the state that the transition leaves. */
    default boolean shows(SignedTransition signed) {
        if (this instanceof OfEntry entry) {
            return entry.write().isShownBy(entry.item());
        }
        if (this instanceof OfDocument stored) {
            return signed.isShownBy(stored.document());
        }
        return this instanceof OfContract stored
                && stored.contract().filter(signed::isShownBy).isPresent();
    }
}
