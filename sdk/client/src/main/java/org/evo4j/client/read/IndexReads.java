package org.evo4j.client.read;

import java.util.function.Function;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.verify.Claim;
import org.evo4j.verify.EntryClaims;
import org.evo4j.verify.TotalClaims;

/**
 * The reads of what only indexes hold: totals, and the documents of {@code indexOnly} types. Nodes give some of these only with
 * a proof, so a client that believes nodes asks for one too, and reads it without checking its signature.
 */
public final class IndexReads {
    private IndexReads() {}

    /** One page. */
    public static Read<EntryClaims.Entries> entries(EntryPlan plan) {
        DocumentType type = plan.query().type();
        return read(type, protocol -> QueryMessages.write(plan), EntryClaims.of(plan));
    }

    /** A total, or one page of groups. */
    public static Read<TotalClaims.Groups> total(TotalQuery query) {
        return read(
                query.documents().type(),
                protocol -> QueryMessages.write(TotalPlan.of(query, protocol)),
                TotalClaims.of(query));
    }

    private static <T> Read<T> read(
            DocumentType type, Function<ProtocolVersion, DocumentsRequest> request, Claim<T> claim) {
        return new Read<>(
                Method.DOCUMENTS,
                Reads.naming(type),
                null,
                (protocol, prove) -> new Question<>(
                        request.apply(protocol), claim, reply -> reply.unchecked(claim), type.contract()));
    }
}
