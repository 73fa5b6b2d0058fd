package org.evo4j.keys;

import java.util.ArrayList;
import java.util.List;

/** A BIP-32 path. Each step is its 32 bits, of which the highest says that it is hardened. */
record KeyPath(List<Integer> steps) {
    static final KeyPath MASTER = new KeyPath(List.of());

    private static final int HARDENED = 0x80000000;

    KeyPath hardened(int index) {
        return then(index | HARDENED);
    }

    KeyPath normal(int index) {
        return then(index);
    }

    private KeyPath then(int step) {
        List<Integer> longer = new ArrayList<>(steps);
        longer.add(step);
        return new KeyPath(List.copyOf(longer));
    }

    static boolean isHardened(int step) {
        return (step & HARDENED) != 0;
    }

    KeyPath parent() {
        return new KeyPath(steps.subList(0, steps.size() - 1));
    }

    int lastStep() {
        return steps.get(steps.size() - 1);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("m");
        for (int step : steps) {
            text.append('/').append(step & ~HARDENED).append(isHardened(step) ? "'" : "");
        }
        return text.toString();
    }
}
