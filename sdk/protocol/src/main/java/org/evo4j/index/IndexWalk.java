package org.evo4j.index;

import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.jspecify.annotations.Nullable;

/**
 * The walk over an index from protocol 14. A cursor is always included, and narrows only its own branch, but for two
 * faults that remain: without any clause it narrows every later branch too, and it cuts into the absent values.
 */
final class IndexWalk {
    private IndexWalk() {}

    static Query of(IndexLevels levels, @Nullable Document cursor) {
        return level(levels, 0, cursor);
    }

    /** Whether starting at a document yields it and all that follow. */
    static boolean resumesWithoutLoss(IndexLevels levels) {
        return (levels.bound() > 0 || levels.size() == 1) && !(cutsAbsentValues(levels) && levels.endsInAbsentValues());
    }

    private static Query level(IndexLevels levels, int level, @Nullable Document cursor) {
        if (level == levels.size() - 1) {
            return levels.enter(level, lastLevel(levels, level, cursor));
        }
        if (cursor == null || level < levels.pinned()) {
            Query values = levels.select(level, QueryItem.ALL, levels.ascending(level));
            return levels.enter(level, values.withSubquery(level(levels, level + 1, cursor)));
        }
        Bytes key = levels.key(cursor, level);
        Query resumed = level(levels, level + 1, cursor);
        Query later = level == 0 && levels.bound() == 0 ? resumed : level(levels, level + 1, null);
        return levels.enter(
                level, from(levels, level, key).withSubquery(later).withBranch(QueryItem.key(key), resumed));
    }

    private static Query lastLevel(IndexLevels levels, int level, @Nullable Document cursor) {
        boolean ascending = levels.ascending(level);
        Query all = levels.select(level, QueryItem.ALL, ascending);
        if (cursor == null) {
            return levels.withDocuments(all, ascending);
        }
        Bytes key = levels.key(cursor, level);
        boolean unique = levels.index().unique();
        Query values = levels.withDocuments(
                key.size() == 0 && level < levels.bound() ? all : from(levels, level, key), ascending);
        Query rest =
                IndexLevels.ids(IndexLevels.from(cursor.id().bytes(), ascending || unique, true), ascending || unique);
        values = unique ? values : values.withBranch(QueryItem.key(key), rest);
        return cutsAbsentValues(levels) ? values.withBranch(QueryItem.key(Bytes.EMPTY), rest) : values;
    }

    private static Query from(IndexLevels levels, int level, Bytes key) {
        return levels.select(level, IndexLevels.from(key, levels.ascending(level), true), levels.ascending(level));
    }

    private static boolean cutsAbsentValues(IndexLevels levels) {
        return levels.index().unique() || levels.size() == 1 || levels.bound() == levels.size();
    }
}
