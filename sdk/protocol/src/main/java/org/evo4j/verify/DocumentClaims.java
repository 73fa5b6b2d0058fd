package org.evo4j.verify;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.grove.Element;
import org.evo4j.grove.Matches;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.QueryPlan;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;

/** Claims about documents. */
public final class DocumentClaims {
    private DocumentClaims() {}

    /** The answer to a query, exactly as it was sent. */
    public static Claim<Page> page(DocumentQuery query) {
        if (query.type().indexOnly()) {
            return EntryClaims.of(EntryPlan.of(query)).map(EntryClaims.Entries::toPage);
        }
        return evidence -> page(QueryPlan.of(query, evidence.protocol())).read(evidence);
    }

    /** The answer to a planned query, which is planned again if the block ran under another protocol version. */
    public static Claim<Page> page(QueryPlan sent) {
        DocumentQuery query = sent.query();
        return evidence -> {
            QueryPlan plan =
                    sent.protocol().equals(evidence.protocol()) ? sent : QueryPlan.of(query, evidence.protocol());
            Matches matches = rows(plan, evidence);
            if (plan.index().isPresent()
                    && matches.found().stream().anyMatch(match -> match.element() instanceof Element.Tree)) {
                throw new InvalidQueryException("nodes cannot return documents that lack an earlier property of "
                        + plan.index().get() + "; give that property a lower bound");
            }
            List<Document> rows = matches.found().stream()
                    .map(match -> decode(query.type(), match))
                    .toList();
            List<Document> documents = plan.withoutPadding(rows);
            // With containsAny, a document is there once for each element.
            return new Page(
                    query.conditions().stream().anyMatch(clause -> clause.operator() == Operator.CONTAINS_ANY)
                            ? documents.stream().distinct().toList()
                            : documents,
                    matches.limitReached() || (rows.size() > documents.size() && !isCursor(query, rows.get(0))));
        };
    }

    /** The stored bytes of that answer, padding included, for when they cannot be decoded. */
    public static Claim<List<Bytes>> storedRows(DocumentQuery query) {
        return evidence -> rows(QueryPlan.of(query, evidence.protocol()), evidence).found().stream()
                .map(match -> Bytes.of(Evidence.bytes(match)))
                .toList();
    }

    static Document decode(DocumentType type, Matches.Match match) {
        return Document.fromBytes(type, Evidence.bytes(match));
    }

    private static boolean isCursor(DocumentQuery query, Document document) {
        return query.cursor()
                .filter(cursor -> cursor.id().equals(document.id()))
                .isPresent();
    }

    private static Matches rows(QueryPlan plan, Evidence evidence) {
        DocumentQuery query = plan.query();
        if (query.cursor().isEmpty()) {
            return evidence.answer(plan.rows(null));
        }
        Identifier id = query.cursor().get().id();
        Document cursor = Evidence.first(evidence.answerPart(QueryPlan.document(query.type(), id, evidence.protocol())))
                .map(match -> decode(query.type(), match))
                .orElseThrow(
                        () -> new InvalidQueryException("it starts from document " + id + ", which does not exist"));
        return evidence.answerPart(plan.rows(cursor));
    }
}
