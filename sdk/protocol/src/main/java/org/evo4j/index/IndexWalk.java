package org.evo4j.index;

import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.jspecify.annotations.Nullable;

/** The walk over an index from protocol 14. A cursor is always included, and narrows only its own branch. */
final class IndexWalk {
    private IndexWalk() {}

    static Query of(IndexLevels levels, @Nullable Document cursor) {
        return level(levels, 0, cursor);
    }

    private static Query level(IndexLevels levels, int level, @Nullable Document cursor) {
        boolean ascending = levels.ascending(level);
        boolean last = level == levels.size() - 1;
        if (level < levels.pinned() && !last) {
            Query pinned = levels.select(level, QueryItem.ALL, true);
            return levels.enter(level, pinned.withSubquery(level(levels, level + 1, cursor)));
        }
        Bytes key = cursor == null ? Bytes.EMPTY : levels.key(cursor, level);
        Query values = levels.select(
                level, cursor == null ? QueryItem.ALL : IndexLevels.from(key, ascending, true), ascending);
        values = last ? levels.withDocuments(values, ascending) : values.withSubquery(level(levels, level + 1, null));
        if (cursor != null && !last) {
            values = values.withBranch(QueryItem.key(key), level(levels, level + 1, cursor));
        } else if (cursor != null && (!levels.index().unique() || key.size() == 0)) {
            boolean idsAscending = ascending || levels.index().unique();
            QueryItem rest = IndexLevels.from(cursor.id().bytes(), idsAscending, true);
            values = values.withBranch(QueryItem.key(key), IndexLevels.ids(rest, idsAscending));
        }
        return levels.enter(level, values);
    }
}
