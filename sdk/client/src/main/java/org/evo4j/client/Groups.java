package org.evo4j.client;

import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.grove.Total;
import org.evo4j.index.FlippedRanges;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.query.Average;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.verify.TotalClaims;
import org.jspecify.annotations.Nullable;

/**
 * The totals of a query for each value of one field, from {@link PlatformClient#groupBy}.
 *
 * <p>Each map has the field's values as documents hold them, in the query's order and up to its limit. After {@code in} or
 * {@code containsAny} it has every value that was named, and takes one request. After a range it has the values that the index
 * holds, and takes a request for each hundred. Documents without the property are under the key {@code null}.
 *
 * @since 0.2.0
 */
public final class Groups {
    private final DocumentQuery query;
    private final String field;
    private final Function<TotalQuery, TotalClaims.Groups> fetch;

    Groups(DocumentQuery query, String field, Function<TotalQuery, TotalClaims.Groups> fetch) {
        this.query = query;
        this.field = field;
        this.fetch = fetch;
    }

    /** Reads how many documents each group has. */
    public Map<@Nullable Object, Long> count() {
        return read(Measure.COUNT, "", Total::count);
    }

    /** Reads what an integer property adds up to in each group. */
    public Map<@Nullable Object, BigInteger> sum(String property) {
        return read(Measure.SUM, property, Total::sum);
    }

    /** Reads the average of an integer property in each group. */
    public Map<@Nullable Object, Average> average(String property) {
        return read(Measure.AVERAGE, property, total -> new Average(total.count(), total.sum()));
    }

    private <T> Map<@Nullable Object, T> read(Measure measure, String property, Function<Total, T> result) {
        FlippedRanges.refuse(query);
        Map<@Nullable Object, T> groups = new LinkedHashMap<>();
        int most = query.limit().orElse(Integer.MAX_VALUE);
        TotalClaims.Groups page = fetch.apply(new TotalQuery(query, measure, property, Optional.of(field)));
        TotalPlan whole = page.plan();
        while (true) {
            Optional<TotalQuery> next = Optional.empty();
            for (Map.Entry<Bytes, Total> group : page.byGroup().entrySet()) {
                if (groups.size() == most || !whole.selects(group.getKey())) {
                    return Collections.unmodifiableMap(groups);
                }
                groups.put(whole.value(group.getKey()), result.apply(group.getValue()));
                next = page.more() ? whole.after(group.getKey()) : next;
            }
            if (next.isEmpty() || groups.size() == most) {
                return Collections.unmodifiableMap(groups);
            }
            page = fetch.apply(next.get());
            if (!page.plan().protocol().equals(whole.protocol())) {
                throw new InvalidQueryException("the network moved to protocol "
                        + page.plan().protocol() + ", which may sort the groups differently; ask again");
            }
        }
    }
}
