package org.evo4j.index;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.value.Value;

/**
 * An unsigned property that ends a {@code rangeSummable} index sorts the upper half of its values first, and nodes select a range
 * by that order. Their answer is then proved, but is not what the clause says.
 */
public final class FlippedRanges {
    private FlippedRanges() {}

    /** Refuses a user's query whose range nodes may answer with other values than it names. */
    public static void refuse(DocumentQuery query) {
        Map<String, List<BigInteger>> bounds = new LinkedHashMap<>();
        for (Condition clause : query.conditions()) {
            if (!EnumSet.of(Operator.EQUAL, Operator.IN, Operator.CONTAINS, Operator.CONTAINS_ANY)
                    .contains(clause.operator())) {
                clause.values()
                        .forEach(value -> value.asInteger()
                                .ifPresent(bound -> bounds.computeIfAbsent(clause.field(), any -> new ArrayList<>())
                                        .add(bound)));
            }
        }
        bounds.forEach((field, own) -> query.type()
                .property(field)
                .filter(any -> IndexKeys.endsSummedRange(query.type(), field))
                .ifPresent(property -> check(property, own)));
    }

    private static void check(Property property, List<BigInteger> bounds) {
        if (!(property.type() instanceof PropertyType.Int integer)
                || integer.width().signed()) {
            return;
        }
        BigInteger middle = BigInteger.ONE.shiftLeft(8 * integer.width().width() - 1);
        long upper =
                bounds.stream().filter(bound -> bound.compareTo(middle) >= 0).count();
        boolean holdsUpper = property.schema()
                .get("maximum")
                .flatMap(Value::asInteger)
                .filter(most -> most.compareTo(middle) >= 0)
                .isPresent();
        if (bounds.size() == 2 ? upper == 1 : upper > 0 || holdsUpper) {
            throw new InvalidQueryException(
                    property.path() + " is unsigned and ends a rangeSummable index, so nodes sort its values from "
                            + middle + " on before the others; give a lower and an upper bound, both below " + middle
                            + " or both from there on, and ask twice to cross it");
        }
    }
}
