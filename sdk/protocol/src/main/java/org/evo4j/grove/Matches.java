package org.evo4j.grove;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;

/**
 * What a proof shows for a query.
 *
 * @param found in the query's order
 * @param stoppedAt if the limit ended the query early, the path of the last thing that counted against it. Even a short
 *     list can end so, as trees without a match count
 */
public record Matches(List<Match> found, Optional<List<Bytes>> stoppedAt) {
    public boolean limitReached() {
        return stoppedAt.isPresent();
    }

    /**
     * One element.
     *
     * @param path its keys from the root, its own last
     * @param inPlaceOfTree whether the query would have gone further down, had this been a tree
     */
    public record Match(List<Bytes> path, Element element, boolean inPlaceOfTree) {
        public Bytes key() {
            return path.get(path.size() - 1);
        }
    }
}
