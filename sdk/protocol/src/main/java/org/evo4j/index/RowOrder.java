package org.evo4j.index;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.query.Order;
import org.jspecify.annotations.Nullable;

/** The order in which nodes return a query's rows: by the indexed fields that no {@code ==} fixes, then by id. */
public final class RowOrder implements Comparator<Document> {
    private final QueryPlan plan;
    private final @Nullable IndexLevels levels;
    private final List<Order> fields;
    private final boolean idsAscending;

    RowOrder(QueryPlan plan, @Nullable IndexLevels levels) {
        this.plan = plan;
        this.levels = levels;
        if (levels == null) {
            fields = List.of();
            idsAscending = plan.order().stream().allMatch(Order::ascending);
        } else {
            fields = IntStream.range(levels.pinned(), levels.size())
                    .mapToObj(level -> new Order(levels.field(level), levels.ascending(level)))
                    .toList();
            idsAscending = levels.index().unique()
                    || (plan.usesOldWalk() ? OldIndexWalk.idsAscending(levels) : levels.ascending(levels.size() - 1));
        }
    }

    /** The fields whose values give a document its place. */
    public List<String> fields() {
        return fields.stream().map(Order::field).toList();
    }

    @Override
    public int compare(Document a, Document b) {
        int byValues = compareValues(a, b);
        return byValues != 0 ? byValues : compare(a.id().bytes(), b.id().bytes(), idsAscending);
    }

    /** Whether two versions of a document have the same entry in the index. */
    public boolean samePlace(Document a, Document b) {
        return a.id().equals(b.id()) && keys(a).equals(keys(b));
    }

    /** Whether no honest node returns this row when it starts at this cursor, given as it is stored now. */
    public boolean isBeforeCursor(Document row, Document cursor) {
        // A cursor whose fixed values have changed says nothing about a place among these rows.
        List<Bytes> keys = keys(row);
        int fixed = keys.size() - fields.size();
        if (!keys.subList(0, fixed).equals(keys(cursor).subList(0, fixed))) {
            return false;
        }
        // Nodes may start again at the top for a cursor that sorts last because it lacks a value.
        if (fields.stream()
                .anyMatch(by -> !by.ascending() && key(cursor, by.field()).size() == 0)) {
            return false;
        }
        return (plan.usesOldWalk() ? compareValues(row, cursor) : compare(row, cursor)) < 0;
    }

    /** Whether the same query under another protocol version files a document at the same place in the same order. */
    public boolean agreesWith(RowOrder other, Document document) {
        return plan.index().equals(other.plan.index())
                && idsAscending == other.idsAscending
                && keys(document).equals(other.keys(document));
    }

    private int compareValues(Document a, Document b) {
        for (Order by : fields) {
            int sign = compare(key(a, by.field()), key(b, by.field()), by.ascending());
            if (sign != 0) {
                return sign;
            }
        }
        return 0;
    }

    private List<Bytes> keys(Document document) {
        return plan.index().stream()
                .flatMap(index -> index.properties().stream())
                .map(field -> key(document, field))
                .toList();
    }

    private Bytes key(Document document, String field) {
        IndexLevels known = requireNonNull(levels);
        return known.key(document, known.index().properties().indexOf(field));
    }

    private static int compare(Bytes a, Bytes b, boolean ascending) {
        return ascending ? a.compareTo(b) : b.compareTo(a);
    }
}
