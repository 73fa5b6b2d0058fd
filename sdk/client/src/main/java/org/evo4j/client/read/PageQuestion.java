package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.proto.DocumentResults;
import org.evo4j.query.Cursor;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.verify.DocumentClaims;
import org.evo4j.verify.Page;

/** Asks for a page of documents, in a way that the faults in how nodes walk an index cannot lose or misplace one. */
final class PageQuestion {
    private PageQuestion() {}

    /** Unless {@code trimmed}, the answer is the node's whole page, which may hold the cursor and its earlier ties. */
    static Question<Page> of(DocumentQuery query, ProtocolVersion protocol, boolean prove, boolean trimmed) {
        QueryPlan plan = faultless(QueryPlan.of(query, protocol), protocol);
        if (!plan.usesOldWalk() || query.cursor().isEmpty()) {
            return ask(plan, protocol, prove, page -> page);
        }

        // A start after the cursor would skip its ties, so start at it, and drop what has been seen.
        Cursor cursor = query.cursor().get();
        QueryPlan wider = QueryPlan.of(plan.query().startAt(cursor.id()).limit(QueryPlan.PAGE_SIZE), protocol);
        return ask(wider, protocol, prove, page -> trimmed ? rest(page, cursor, plan.limit(), protocol) : page);
    }

    private static QueryPlan faultless(QueryPlan asked, ProtocolVersion protocol) {
        Predicate<QueryPlan> sound =
                plan -> plan.keepsOrder() && (plan.query().cursor().isEmpty() || plan.resumesWithoutLoss());
        if (sound.test(asked)) {
            return asked;
        }
        QueryPlan ranged = asked.withFullRange().orElse(asked);
        if (!ranged.keepsOrder()) {
            throw new InvalidQueryException("protocol " + protocol + " would walk index "
                    + asked.index().orElseThrow()
                    + " in another order; give the descending field a range, or sort in ascending order");
        }
        if (!sound.test(ranged)) {
            throw cannotResume(protocol, "this query without skipping documents");
        }
        return ranged;
    }

    private static Question<Page> ask(
            QueryPlan plan, ProtocolVersion protocol, boolean prove, UnaryOperator<Page> finish) {
        return new Question<>(
                QueryMessages.write(plan, protocol, prove),
                DocumentClaims.page(plan).map(finish),
                reply -> finish.apply(plainPage(plan, protocol, reply)),
                plan.query().type().contract());
    }

    private static Page plainPage(QueryPlan plan, ProtocolVersion protocol, ParsedResponse reply)
            throws InvalidProtocolBufferException {
        Stream<byte[]> stored = protocol.hasTypedQueries()
                ? DocumentResults.parseFrom(reply.plain(ByteString.class)).getDocuments().getItemsList().stream()
                        .map(ByteString::toByteArray)
                : Reads.plainList(reply);
        List<Document> documents = stored.map(
                        bytes -> Document.fromBytes(plan.query().type(), bytes))
                .toList();
        plan.query()
                .cursor()
                .ifPresent(cursor -> documents.stream()
                        .filter(row -> row.id().equals(cursor.id()))
                        .findFirst()
                        .ifPresent(row -> CursorCheck.require(plan, documents, Optional.of(row))));
        return new Page(documents, documents.size() >= plan.limit());
    }

    private static Page rest(Page page, Cursor cursor, int limit, ProtocolVersion protocol) {
        List<Document> rows = page.documents();
        int at = rows.stream().map(Document::id).toList().indexOf(cursor.id());
        int from = at < 0 || cursor.included() ? Math.max(at, 0) : at + 1;
        if (page.more() && (at < 0 || from == rows.size())) {
            throw cannotResume(
                    protocol, "among more than " + QueryPlan.PAGE_SIZE + " documents with equal indexed values");
        }
        int to = Math.min(rows.size(), from + limit);
        return new Page(rows.subList(from, to), page.more() || to < rows.size());
    }

    private static InvalidQueryException cannotResume(ProtocolVersion protocol, String what) {
        return new InvalidQueryException("protocol " + protocol + " cannot resume " + what
                + "; give the sorted field a lower bound, narrow the query to one page, or read in the order of ids");
    }
}
