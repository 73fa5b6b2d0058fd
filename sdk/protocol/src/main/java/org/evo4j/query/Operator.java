package org.evo4j.query;

import java.util.Arrays;

/** How a field is compared. Later releases may add operators. */
public enum Operator {
    /** Equal to one value, or absent if that is null. */
    EQUAL("=="),
    /** Above one value. */
    GREATER(">"),
    /** At or above one value. */
    GREATER_OR_EQUAL(">="),
    /** Below one value. */
    LESS("<"),
    /** At or below one value. */
    LESS_OR_EQUAL("<="),
    /** From one value to another, both included. */
    BETWEEN("between"),
    /** From one value to another, neither included. */
    BETWEEN_EXCLUDE_BOUNDS("betweenExcludeBounds"),
    /** From one value to another, only the second included. */
    BETWEEN_EXCLUDE_LEFT("betweenExcludeLeft"),
    /** From one value to another, only the first included. */
    BETWEEN_EXCLUDE_RIGHT("betweenExcludeRight"),
    /** Equal to one of 1 to 100 values. */
    IN("in"),
    /** Text that starts with a prefix. */
    STARTS_WITH("startsWith"),
    /**
     * An array that has this element.
     *
     * @since 0.2.0
     */
    CONTAINS("contains"),
    /**
     * An array that has any of 1 to 100 elements.
     *
     * @since 0.2.0
     */
    CONTAINS_ANY("containsAny");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    /**
     * Returns the operator with a symbol such as {@code >=} or {@code startsWith}.
     *
     * @throws InvalidQueryException if there is none
     */
    public static Operator parse(String symbol) {
        String plain = symbol.equals("=") ? "==" : symbol.replace("_", "");
        return Arrays.stream(values())
                .filter(operator -> operator.symbol.equalsIgnoreCase(plain))
                .findFirst()
                .orElseThrow(() -> new InvalidQueryException("there is no operator " + symbol + "; use one of "
                        + Arrays.stream(values()).map(Operator::symbol).toList()));
    }

    /** Returns the symbol, as other Dash SDKs write it. */
    public String symbol() {
        return symbol;
    }

    /** Whether it compares with a list of values. */
    public boolean takesList() {
        return takesSet() || name().startsWith("BETWEEN");
    }

    boolean takesSet() {
        return this == IN || this == CONTAINS_ANY;
    }

    boolean readsElements() {
        return this == CONTAINS || this == CONTAINS_ANY;
    }
}
