package org.evo4j.kind;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.ReferencedEntity;
import org.evo4j.identity.Identity;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.query.DocumentQuery;

/** The network's state as a kind may consult it. Every answer is verified, and as new as any before it. */
public interface ProvedState {
    /** The contract as it is now. */
    Optional<DataContract> contract(Identifier id);

    /** The type, perhaps from an older version of its contract. Nothing only if the current version lacks it. */
    Optional<DocumentType> type(Identifier contractId, String name);

    Optional<Document> document(DocumentType type, Identifier id);

    /** The item at the position of an {@code indexOnly} document, which may be another document's. */
    Optional<Bytes> entry(Document document);

    /** The item of the first entry that a query of an {@code indexOnly} type finds. */
    Optional<Bytes> entry(DocumentQuery query);

    /** The identity as it is now. */
    Optional<Identity> identity(Identifier id);

    /** The last nonce of each address, all at one block. */
    Map<PlatformAddress, Long> nonces(List<PlatformAddress> addresses);

    ProvedTokens tokens();

    ProvedNames names();

    /** Whether an identity or a contract exists. */
    boolean exists(ReferencedEntity entity);
}
