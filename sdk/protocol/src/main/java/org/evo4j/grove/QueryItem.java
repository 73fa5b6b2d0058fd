package org.evo4j.grove;

import java.util.Arrays;
import org.evo4j.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A key or a range of keys in one tree. Both ends are held in one normal form, so that no comparison needs a case for
 * open and closed bounds: the key right after {@code k} is {@code k ‖ 00}.
 *
 * @param from the least key inside
 * @param until the least key above the range, or null if there is none
 */
public record QueryItem(Bytes from, @Nullable Bytes until) {
    /** Every key. */
    public static final QueryItem ALL = new QueryItem(Bytes.EMPTY, null);

    public static QueryItem key(Bytes key) {
        return new QueryItem(key, successor(key));
    }

    public static QueryItem atLeast(Bytes key) {
        return new QueryItem(key, null);
    }

    public static QueryItem above(Bytes key) {
        return new QueryItem(successor(key), null);
    }

    public static QueryItem atMost(Bytes key) {
        return new QueryItem(Bytes.EMPTY, successor(key));
    }

    public static QueryItem below(Bytes key) {
        return new QueryItem(Bytes.EMPTY, key);
    }

    /** The keys that start with these bytes. */
    public static QueryItem startingWith(Bytes prefix) {
        int last = prefix.size() - 1;
        while (last >= 0 && (prefix.get(last) & 0xff) == 0xff) {
            last--;
        }
        if (last < 0) {
            return atLeast(prefix);
        }
        byte[] next = Arrays.copyOf(prefix.toArray(), last + 1);
        next[last]++;
        return new QueryItem(prefix, Bytes.of(next));
    }

    /** The keys strictly between two keys, where null is the edge of the tree. */
    public static QueryItem gap(@Nullable Bytes low, @Nullable Bytes high) {
        return new QueryItem(low == null ? Bytes.EMPTY : successor(low), high);
    }

    public boolean isEmpty() {
        return endsBefore(from);
    }

    public boolean contains(Bytes key) {
        return from.compareTo(key) <= 0 && !endsBefore(key);
    }

    /** Whether every key inside is less than this one. */
    public boolean endsBefore(Bytes key) {
        return until != null && until.compareTo(key) <= 0;
    }

    /** The keys in both, which may be none. */
    public QueryItem intersect(QueryItem other) {
        return new QueryItem(
                from.compareTo(other.from) >= 0 ? from : other.from,
                other.until == null || endsBefore(other.until) ? until : other.until);
    }

    private static Bytes successor(Bytes key) {
        return Bytes.of(Arrays.copyOf(key.toArray(), key.size() + 1));
    }
}
