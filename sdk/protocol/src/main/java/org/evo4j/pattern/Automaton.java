package org.evo4j.pattern;

import com.ibm.icu.text.UnicodeSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Matches by following all the ways through a pattern at once, so each character visits each state at most once. Safe
 * for use by many threads.
 */
final class Automaton {
    private sealed interface State {}

    private record Read(UnicodeSet set, int next) implements State {}

    private record Check(Boundary boundary, int next) implements State {}

    private record Fork(int one, int other) implements State {}

    private record Done() implements State {}

    private final List<State> states = new ArrayList<>();
    private final int start;

    Automaton(Node tree) {
        start = add(tree, add(new Done()));
    }

    boolean occursIn(String text) {
        Search search = new Search();
        int before = Boundary.NONE;
        for (int at = 0; ; at += Character.charCount(before)) {
            int after = at < text.length() ? text.codePointAt(at) : Boundary.NONE;
            if (search.step(before, after)) {
                return true;
            } else if (after == Boundary.NONE) {
                return false;
            }
            before = after;
        }
    }

    private int add(State state) {
        states.add(state);
        return states.size() - 1;
    }

    /** Adds the states of a node, which lead on to {@code next}, and returns the first. */
    private int add(Node node, int next) {
        if (node instanceof Node.Chars chars) {
            return add(new Read(chars.set(), next));
        } else if (node instanceof Node.Place place) {
            return add(new Check(place.boundary(), next));
        } else if (node instanceof Node.Capture capture) {
            return add(capture.content(), next);
        } else if (node instanceof Node.Repeat repeat) {
            return addRepeat(repeat, next);
        } else if (node instanceof Node.Choice choice) {
            return choice.options().stream()
                    .mapToInt(option -> add(option, next))
                    .reduce((one, other) -> add(new Fork(one, other)))
                    .orElseThrow();
        }
        List<Node> parts = ((Node.Sequence) node).parts();
        int first = next;
        for (int i = parts.size() - 1; i >= 0; i--) {
            first = add(parts.get(i), first);
        }
        return first;
    }

    private int addRepeat(Node.Repeat repeat, int next) {
        int first = next;
        long copies = repeat.least();
        if (repeat.most() == Node.Repeat.UNBOUNDED) {
            // The loop's body is also the last required copy, so that nested loops do not double.
            int loop = add(new Fork(next, next));
            int body = add(repeat.content(), loop);
            states.set(loop, new Fork(body, next));
            first = copies-- == 0 ? loop : body;
        } else {
            for (long i = copies; i < repeat.most(); i++) {
                first = add(new Fork(add(repeat.content(), first), next));
            }
        }
        for (long i = 0; i < copies; i++) {
            first = add(repeat.content(), first);
        }
        return first;
    }

    /** The states that one text has reached. */
    private final class Search {
        private final int[] visitedInStep = new int[states.size()];
        private final int[] pending = new int[states.size()];
        private final int[] reached = new int[states.size()];
        private int pendingCount;
        private int reachedCount;
        private int step;

        /** Moves past {@code after}, and returns whether a match ends before it. */
        boolean step(int before, int after) {
            step++;
            visit(start);
            while (reachedCount > 0) {
                visit(reached[--reachedCount]);
            }
            while (pendingCount > 0) {
                State state = states.get(pending[--pendingCount]);
                if (state instanceof Read read
                        && after != Boundary.NONE
                        && read.set().contains(after)) {
                    reached[reachedCount++] = read.next();
                } else if (state instanceof Check check && check.boundary().holds(before, after)) {
                    visit(check.next());
                } else if (state instanceof Fork fork) {
                    visit(fork.one());
                    visit(fork.other());
                } else if (state instanceof Done) {
                    return true;
                }
            }
            return false;
        }

        private void visit(int state) {
            if (visitedInStep[state] != step) {
                visitedInStep[state] = step;
                pending[pendingCount++] = state;
            }
        }
    }
}
