package org.evo4j.kind.funds;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.evo4j.Violation;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.PlatformAddress;

/** The limits on amounts, and the least fees. Nodes meter the real fee, which is higher. */
final class Amounts {
    static final long TRANSFER_FEE = 100_000;
    static final long WITHDRAWAL_FEE = 400_000_000;
    static final long IDENTITY_FEE = 2_000_000;
    static final long KEY_FEE = 6_500_000;
    static final long INPUT_FEE = 500_000;
    static final long OUTPUT_FEE = 6_000_000;

    static final long LEAST_TRANSFER = 100_000;
    static final long LEAST_OUTPUT = 500_000;
    static final long LEAST_FUNDING = 200_000;
    static final long MOST_WITHDRAWAL = 50_000_000_000_000L;

    /** Over twice all Dash that will ever exist, and small enough that a sum with any fee cannot overflow. */
    static final long MOST = 4_000_000_000_000_000_000L;

    private static final int MOST_OUTPUTS = 128;

    private Amounts() {}

    static List<Violation> within(String path, long credits, long least, long most) {
        return credits >= least && credits <= most
                ? List.of()
                : List.of(new Violation(
                        path,
                        "must be " + (credits < least ? "at least " + least : "at most " + most) + " credits, not "
                                + credits));
    }

    static List<Violation> ofOutputs(Map<PlatformAddress, Long> credits) {
        if (credits.isEmpty() || credits.size() > MOST_OUTPUTS) {
            return List.of(
                    new Violation("/credits", "must name 1 to " + MOST_OUTPUTS + " addresses, not " + credits.size()));
        }
        List<Violation> each = new TreeMap<>(credits)
                .entrySet().stream()
                        .flatMap(output ->
                                within("/credits/" + output.getKey(), output.getValue(), LEAST_OUTPUT, MOST).stream())
                        .toList();
        return each.isEmpty() ? within("/credits", sum(outputs(credits)), LEAST_OUTPUT, MOST) : each;
    }

    static List<Output> outputs(Map<PlatformAddress, Long> credits) {
        return new TreeMap<>(credits)
                .entrySet().stream()
                        .map(each -> new Output(each.getKey(), each.getValue()))
                        .toList();
    }

    static Map<PlatformAddress, Long> credits(List<Output> outputs) {
        return outputs.stream()
                .collect(Collectors.toMap(
                        Output::address, output -> output.amount().orElse(0)));
    }

    static long sum(List<Output> outputs) {
        return outputs.stream().mapToLong(output -> output.amount().orElse(0)).reduce(0, Unsigned::plus);
    }
}
