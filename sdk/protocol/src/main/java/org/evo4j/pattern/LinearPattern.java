package org.evo4j.pattern;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A regular expression that nodes take, matched in time linear in the text. Immutable. */
public final class LinearPattern {
    /** Nodes compile no larger pattern for any purpose. */
    private static final long MAX_SIZE = 10 << 20;

    /** Nor do they register a contract whose {@code pattern} is larger than this. */
    private static final long MAX_SIZE_IN_CONTRACT = 5 << 20;

    private static final long MAX_SIZE_KEPT = 64 << 10;

    private final Node tree;
    private final long size;
    private final List<String> surprises;

    private LinearPattern(String source, List<String> surprises) {
        Cursor cursor = new Cursor(source);
        this.tree = PatternParser.parse(cursor);
        this.size = CompiledSize.of(tree);
        this.surprises =
                Stream.concat(surprises.stream(), cursor.surprises().stream()).toList();
        requireSize(MAX_SIZE);
    }

    /**
     * Reads a schema's {@code pattern}, or a value of the format {@code regex}.
     *
     * @throws IllegalArgumentException saying why nodes refuse it
     */
    public static LinearPattern ofSchema(String source) {
        return new LinearPattern(
                SchemaShorthands.expand(source),
                SchemaShorthands.hasSpaceClass(source) ? List.of(SchemaShorthands.SPACE_RULE) : List.of());
    }

    /**
     * Reads the {@code regexPattern} of a contested index, in which {@code \d}, {@code \w} and {@code \s} cover all of
     * Unicode.
     *
     * @throws IllegalArgumentException saying why nodes refuse it
     */
    public static LinearPattern ofContest(String source) {
        return new LinearPattern(source, List.of());
    }

    /** Returns the pattern of a published contract, or nothing if only a node can read it. */
    public static Optional<LinearPattern> ifReadable(Supplier<LinearPattern> reading) {
        try {
            return Optional.of(reading.get());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Builds a test for whether the pattern occurs anywhere in a text. Keep it; many threads may use it. */
    public Predicate<String> matcher() {
        // A hostile contract could fill the heap with large automata, and building one is cheap.
        return size <= MAX_SIZE_KEPT ? new Automaton(tree)::occursIn : text -> new Automaton(tree).occursIn(text);
    }

    /** Returns where nodes read this pattern otherwise than JSON Schema says. */
    public List<String> surprises() {
        return surprises;
    }

    /**
     * Checks the tighter limit on a new contract's {@code pattern}.
     *
     * @throws IllegalArgumentException if it is too large
     */
    public void requireFitsInContract() {
        requireSize(MAX_SIZE_IN_CONTRACT);
    }

    /** Whether the size, which is an estimate, is too near the limit for a new contract to be sure that it fits. */
    public boolean barelyFitsInContract() {
        return size > MAX_SIZE_IN_CONTRACT / 10 * 9;
    }

    private void requireSize(long limit) {
        if (size > limit) {
            throw new IllegalArgumentException("nodes unfold its repetitions to more than their limit of "
                    + (limit >> 20) + " MiB; write + or * for a large count, and bound the text with maxLength");
        }
    }
}
