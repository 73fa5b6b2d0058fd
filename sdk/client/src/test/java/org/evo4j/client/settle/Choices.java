package org.evo4j.client.settle;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Walks every sequence of choices that a run can make, by running it again for each. */
final class Choices {
    private final List<int[]> path = new ArrayList<>();
    private int depth;

    /** Returns the number of runs. */
    static long explore(Consumer<Choices> run) {
        Choices choices = new Choices();
        long runs = 0;
        do {
            choices.depth = 0;
            run.accept(choices);
            runs++;
        } while (choices.advance());
        return runs;
    }

    int below(int bound) {
        if (bound > 1 && depth == path.size()) {
            path.add(new int[] {0, bound});
        }
        return bound > 1 ? path.get(depth++)[0] : 0;
    }

    boolean either() {
        return below(2) == 1;
    }

    <T> T of(List<T> options) {
        return options.get(below(options.size()));
    }

    private boolean advance() {
        while (!path.isEmpty() && ++path.get(path.size() - 1)[0] == path.get(path.size() - 1)[1]) {
            path.remove(path.size() - 1);
        }
        return !path.isEmpty();
    }
}
