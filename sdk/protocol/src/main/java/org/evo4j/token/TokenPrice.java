package org.evo4j.token;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.evo4j.codec.Unsigned;

/**
 * What a token costs, in credits for each indivisible unit. The highest tier that a purchase reaches prices all of it.
 *
 * @param tiers the price of a unit, by the least amount that gets it
 * @param flat whether it was set as one price for any amount, which is the only tier
 * @since 0.2.0
 */
public record TokenPrice(NavigableMap<Long, Long> tiers, boolean flat) {
    /** Copies the tiers, and checks that a flat price has only one, from 1 unit. */
    public TokenPrice {
        NavigableMap<Long, Long> copy = new TreeMap<>(Long::compareUnsigned);
        copy.putAll(tiers);
        tiers = Collections.unmodifiableNavigableMap(copy);
        if (flat && !tiers.keySet().equals(Set.of(1L))) {
            throw new IllegalArgumentException("a flat price has one tier, from 1 unit");
        }
    }

    /** Returns one price for any amount. */
    public static TokenPrice of(long credits) {
        return new TokenPrice(new TreeMap<>(Map.of(1L, credits)), true);
    }

    /** Returns prices by the least amount that gets each. */
    public static TokenPrice of(Map<Long, Long> tiers) {
        return new TokenPrice(new TreeMap<>(tiers), false);
    }

    /** Returns the credits that an amount costs, at most {@link Long#MAX_VALUE}, or nothing if it is below every tier. */
    public OptionalLong total(long amount) {
        Map.Entry<Long, Long> tier = tiers.floorEntry(amount);
        return tier == null
                ? OptionalLong.empty()
                : OptionalLong.of(Unsigned.big(tier.getValue())
                        .multiply(Unsigned.big(amount))
                        .min(BigInteger.valueOf(Long.MAX_VALUE))
                        .longValue());
    }

    /** Returns its member in JSON: {@code price}, or {@code prices} with an {@code amount} and a {@code price} each. */
    @JsonValue
    public Map<String, Object> toMap() {
        return flat
                ? Map.of("price", Unsigned.of(requireNonNull(tiers.get(1L))))
                : Map.of(
                        "prices",
                        tiers.entrySet().stream()
                                .map(tier -> new TreeMap<>(Map.of(
                                        "amount", Unsigned.of(tier.getKey()), "price", Unsigned.of(tier.getValue()))))
                                .toList());
    }
}
