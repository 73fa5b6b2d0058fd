package org.evo4j.kind;

import java.time.Instant;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.name.Availability;
import org.evo4j.name.Contest;
import org.evo4j.name.Name;
import org.evo4j.query.DocumentQuery;

/** The state of names, as a part of a {@link ProvedState}. Each call reads anew. */
public interface ProvedNames {
    Contest contest(DataContract dpns, Name name);

    /** The domain with which an identity contends in the open vote. */
    Optional<Document> contender(DataContract dpns, Name name, Identifier identityId);

    Availability availability(DataContract dpns, Name name);

    /** The first match of a query. */
    Optional<Document> find(DocumentQuery query);

    /** The time of the newest block that was read. */
    Instant now();
}
