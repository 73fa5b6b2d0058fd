package org.evo4j.index;

import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.jspecify.annotations.Nullable;

/**
 * The walk over an index up to protocol 13, faults included, since proofs hold just what it visits: later levels
 * without a clause mostly ignore their order, and a cursor can skip its ties or cut into the branches after its own.
 */
final class OldIndexWalk {
    private final IndexLevels levels;
    private final boolean included;

    private OldIndexWalk(IndexLevels levels, boolean included) {
        this.levels = levels;
        this.included = included;
    }

    static Query of(IndexLevels levels, @Nullable Document cursor, boolean included) {
        return new OldIndexWalk(levels, included).boundLevel(0, cursor);
    }

    /** Whether results come in the order asked for. */
    static boolean keepsOrder(IndexLevels levels) {
        return IntStream.range(Math.max(levels.bound(), 1), levels.size()).allMatch(levels::ascending);
    }

    /** The direction of ids among ties. Under two levels that branch, they follow the last but one. */
    static boolean idsAscending(IndexLevels levels) {
        int last = levels.size() - 1;
        return levels.ascending(levels.bound() == levels.size() && last > levels.pinned() ? last - 1 : last);
    }

    /** Whether starting at a document yields it and all that follow, perhaps after some that precede it. */
    static boolean resumesWithoutLoss(IndexLevels levels) {
        int branching = levels.bound() - levels.pinned();
        int last = levels.size() - 1;
        if (levels.bound() == levels.size()) {
            return branching <= 1 && !levels.endsInAbsentValues();
        }
        if (levels.bound() == 0) {
            return last == 0 && !levels.endsInAbsentValues();
        }
        return branching == 0 && (levels.bound() == last || !levels.index().unique());
    }

    private Query boundLevel(int level, @Nullable Document cursor) {
        boolean innermost = level >= levels.bound() - 1;
        boolean ascending = levels.ascending(level);
        boolean outermost = level == Math.min(levels.pinned(), levels.bound() - 1);
        boolean cut = outermost ? levels.bound() == levels.size() : innermost || level > levels.pinned();
        QueryItem range = QueryItem.ALL;
        if (cursor != null && cut && levels.key(cursor, level).size() == 0) {
            range = levels.bound() == 0 ? IndexLevels.from(Bytes.EMPTY, ascending, true) : range;
        } else if (cursor != null && cut) {
            range = IndexLevels.from(levels.key(cursor, level), ascending, included);
        }
        Query values = levels.select(level, range, ascending);
        boolean inherited = level > levels.pinned() ? levels.ascending(level - 1) : ascending;
        return levels.enter(
                level,
                innermost
                        ? everyBranch(values, level + 1, cursor, inherited)
                        : values.withSubquery(boundLevel(level + 1, cursor)));
    }

    /** Gives all the values the same walk from a level on. */
    private Query everyBranch(Query values, int level, @Nullable Document cursor, boolean inherited) {
        if (level == levels.size()) {
            Query all = levels.withDocuments(values, inherited);
            return cursor == null ? all : cursorBranch(all, Bytes.EMPTY, level, cursor, inherited);
        }
        if (cursor == null) {
            return values.withSubquery(
                    levels.enter(level, everyBranch(Query.all(true), level + 1, null, levels.ascending(level))));
        }
        return values.withSubquery(resume(level, cursor, included || level < levels.size() - 1));
    }

    /** Narrows the branch of one value to what follows the cursor. */
    private Query cursorBranch(Query values, Bytes value, int level, Document cursor, boolean inherited) {
        boolean unique = levels.index().unique();
        if (level < levels.size()) {
            return values.withBranch(QueryItem.key(value), resume(level, cursor, !unique));
        }
        QueryItem laterIds = IndexLevels.from(cursor.id().bytes(), true, included);
        return values.withBranch(
                QueryItem.key(unique ? Bytes.EMPTY : value), IndexLevels.ids(laterIds, unique || inherited));
    }

    private Query resume(int level, Document cursor, boolean withOwnValue) {
        Bytes key = levels.key(cursor, level);
        boolean ascending = levels.ascending(level);
        Query values =
                levels.select(level, IndexLevels.from(key, ascending, withOwnValue || key.size() == 0), ascending);
        return levels.enter(
                level,
                cursorBranch(everyBranch(values, level + 1, null, ascending), key, level + 1, cursor, ascending));
    }
}
