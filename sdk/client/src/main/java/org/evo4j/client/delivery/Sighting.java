package org.evo4j.client.delivery;

import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.transition.SignedTransition;

/**
 * What the state holds where a transition writes.
 *
 * @param revision of the document, or version of the contract; empty if that is absent
 * @param shown whether this is exactly what the transition leaves behind
 * @param type the document's type; empty for a contract
 */
public record Sighting(OptionalLong revision, boolean shown, Optional<DocumentType> type) {
    public static Sighting ofDocument(SignedTransition signed, DocumentType type, Optional<Document> stored) {
        return new Sighting(
                stored.map(document -> OptionalLong.of(document.revision().orElse(1)))
                        .orElse(OptionalLong.empty()),
                signed.isShownBy(stored),
                Optional.of(type));
    }

    public static Sighting ofContract(SignedTransition signed, Optional<DataContract> stored) {
        return new Sighting(
                stored.map(contract -> OptionalLong.of(contract.version())).orElse(OptionalLong.empty()),
                stored.filter(signed::isShownBy).isPresent(),
                Optional.empty());
    }

    /** Whether this disproves a refusal, as it does the ones that a node gives when it is a few blocks behind. */
    public boolean contradicts(ConsensusError error) {
        return (error.kind() == ErrorKind.DOCUMENT_NOT_FOUND && revision.isPresent())
                || (error.kind() == ErrorKind.DATA_CONTRACT_NOT_PRESENT && type.isPresent());
    }
}
