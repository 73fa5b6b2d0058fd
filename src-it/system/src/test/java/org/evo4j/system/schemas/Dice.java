package org.evo4j.system.schemas;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded choices for the generators of text. */
record Dice(Random random) {
    boolean oneIn(int cases) {
        return random.nextInt(cases) == 0;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Picks among choices that single spaces separate. {@code ␣} is a space, and {@code ∅} the empty text. */
    String word(String choices) {
        return pick(List.of(choices.split(" ", -1))).replace('␣', ' ').replace("∅", "");
    }

    String joined(int fewest, int most, String separator, Supplier<String> part) {
        return Stream.generate(part).limit(random.nextInt(fewest, most + 1)).collect(Collectors.joining(separator));
    }

    /** Replaces up to one character, at any place, with the insertion. */
    String damaged(String text, String insertion) {
        int[] chars = text.codePoints().toArray();
        int from = random.nextInt(chars.length + 1);
        int to = Math.min(chars.length, from + random.nextInt(2));
        return new String(chars, 0, from) + insertion + new String(chars, to, chars.length - to);
    }
}
