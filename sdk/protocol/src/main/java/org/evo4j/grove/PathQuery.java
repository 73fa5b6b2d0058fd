package org.evo4j.grove;

import java.util.List;
import org.evo4j.Bytes;

/**
 * A query from the root of the grove. Its path is a chain of single-key queries, so prover and verifier treat every
 * layer alike.
 *
 * @param root what is wanted from the root tree
 * @param limit counts results, and trees that are entered and hold no match
 */
public record PathQuery(Query root, int limit) {
    public static final int UNLIMITED = Integer.MAX_VALUE;

    public static PathQuery of(List<Bytes> path, Query query) {
        return new PathQuery(query.under(path), UNLIMITED);
    }

    /** Asks for the element at the last key of the path. */
    public static PathQuery element(List<Bytes> path) {
        int last = path.size() - 1;
        return of(path.subList(0, last), Query.key(path.get(last)));
    }

    public PathQuery withLimit(int limit) {
        return new PathQuery(root, limit);
    }

    /** Returns an unlimited query for all that either wants. */
    public PathQuery merge(PathQuery other) {
        return new PathQuery(root.merge(other.root), UNLIMITED);
    }
}
