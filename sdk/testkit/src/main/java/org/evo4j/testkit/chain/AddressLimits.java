package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.PlatformAddress;

/** The limits on a transition's inputs, outputs and fee strategy. A breach is refused, and never paid for. */
final class AddressLimits {
    private static final int MAX_INPUTS = 16;
    private static final int MAX_OUTPUTS = 128;
    private static final int MAX_STEPS = 4;
    private static final long LEAST_INPUT = 100_000;
    private static final long LEAST_OUTPUT = 500_000;
    private static final long LEAST_FUNDING = 200_000;

    private AddressLimits() {}

    static void requireInputs(FundsTransition transition) {
        requireCount(
                transition.inputs().size(),
                MAX_INPUTS,
                ErrorKind.TRANSITION_NO_INPUTS,
                ErrorKind.TRANSITION_OVER_MAX_INPUTS);
    }

    static void requireOutputs(FundsTransition transition) {
        requireCount(
                transition.outputs().size(),
                MAX_OUTPUTS,
                ErrorKind.TRANSITION_NO_OUTPUTS,
                ErrorKind.TRANSITION_OVER_MAX_OUTPUTS);
    }

    /** Checks a spend from addresses, and returns what its inputs give beyond its outputs. */
    static long surplus(FundsTransition transition) {
        if (transition instanceof AddressTransfer) {
            requireOutputs(transition);
        }
        Set<PlatformAddress> spenders =
                transition.inputs().stream().map(Input::address).collect(Collectors.toSet());
        if (transition.outputs().stream().map(Output::address).anyMatch(spenders::contains)) {
            throw Refusal.unpaid(ErrorKind.OUTPUT_ADDRESS_ALSO_INPUT);
        }
        checkStrategy(transition);
        long in = sum(
                transition.inputs().stream().map(Input::amount).toList(), LEAST_INPUT, ErrorKind.INPUT_BELOW_MINIMUM);
        long out = outputSum(transition);
        if (transition instanceof AddressTransfer) {
            if (in != out) {
                throw Refusal.unpaid(ErrorKind.INPUT_OUTPUT_BALANCE_MISMATCH, Unsigned.of(in), Unsigned.of(out));
            }
        } else if (Long.compareUnsigned(in, out) < 0 || Long.compareUnsigned(in - out, LEAST_FUNDING) < 0) {
            throw Refusal.unpaid(
                    ErrorKind.INPUTS_NOT_LESS_THAN_OUTPUTS, Unsigned.of(in), Unsigned.of(out), LEAST_FUNDING);
        }
        return in - out;
    }

    /** Checks each output's amount, and returns their sum, which is unsigned. */
    static long outputSum(FundsTransition transition) {
        return sum(
                transition.outputs().stream()
                        .map(output -> output.amount().orElseThrow())
                        .toList(),
                LEAST_OUTPUT,
                ErrorKind.OUTPUT_BELOW_MINIMUM);
    }

    private static void checkStrategy(FundsTransition transition) {
        List<FeeStep> steps = transition.feeStrategy();
        if (steps.isEmpty()) {
            throw Refusal.unpaid(ErrorKind.FEE_STRATEGY_EMPTY);
        }
        if (steps.size() > MAX_STEPS) {
            throw Refusal.unpaid(ErrorKind.FEE_STRATEGY_TOO_MANY_STEPS, Math.min(steps.size(), 255), MAX_STEPS);
        }
        if (Set.copyOf(steps).size() < steps.size()) {
            throw Refusal.unpaid(ErrorKind.FEE_STRATEGY_DUPLICATE);
        }
        for (FeeStep step : steps) {
            int count = step.fromInput()
                    ? transition.inputs().size()
                    : transition.outputs().size();
            if (step.index() >= count) {
                throw Refusal.unpaid(
                        ErrorKind.FEE_STRATEGY_INDEX_OUT_OF_BOUNDS,
                        step.fromInput() ? "DeductFromInput" : "ReduceOutput",
                        step.index(),
                        count);
            }
        }
    }

    private static void requireCount(int count, int limit, ErrorKind none, ErrorKind tooMany) {
        if (count == 0) {
            throw Refusal.unpaid(none);
        }
        if (count > limit) {
            throw Refusal.unpaid(tooMany, count, limit);
        }
    }

    private static long sum(List<Long> amounts, long least, ErrorKind tooSmall) {
        long sum = 0;
        for (long amount : amounts) {
            if (Long.compareUnsigned(amount, least) < 0) {
                throw Refusal.unpaid(tooSmall, amount, least);
            }
            sum += amount;
            if (Long.compareUnsigned(sum, amount) < 0) {
                throw Refusal.unpaid(ErrorKind.OVERFLOW, "the amounts add up to more than 64 bits hold");
            }
        }
        return sum;
    }
}
