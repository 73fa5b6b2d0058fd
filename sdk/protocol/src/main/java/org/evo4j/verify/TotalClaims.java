package org.evo4j.verify;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.grove.Matches;
import org.evo4j.grove.Total;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;

/** The claim behind a count, a sum or an average. */
public final class TotalClaims {
    private TotalClaims() {}

    /**
     * One answer.
     *
     * @param plan what it follows, at the protocol of its block
     * @param byGroup in the query's order. Without groups there is one, under the empty key
     * @param more whether the limit cut it short
     */
    public record Groups(TotalPlan plan, Map<Bytes, Total> byGroup, boolean more) {
        /** The total of a query without groups. */
        public Total whole() {
            return byGroup.getOrDefault(Bytes.EMPTY, Total.ZERO);
        }
    }

    public static Claim<Groups> of(TotalQuery query) {
        return evidence -> {
            TotalPlan plan = TotalPlan.of(query, evidence.protocol());
            Matches matches = evidence.answer(plan.rows());
            Map<Bytes, Total> groups = new LinkedHashMap<>();
            plan.namedGroups().forEach(key -> groups.put(key, Total.ZERO));
            matches.found().forEach(match -> groups.merge(plan.group(match), plan.total(match), Total::plus));
            return new Groups(plan, Collections.unmodifiableMap(groups), matches.limitReached());
        };
    }
}
