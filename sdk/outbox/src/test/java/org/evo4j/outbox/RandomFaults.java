package org.evo4j.outbox;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.Fault;

/** Gives a simulation's nodes a new set of faults. */
final class RandomFaults {
    private static final List<Fault> LIES = List.of(
            Fault.FALSE_ERROR,
            Fault.REFUSE_AND_RELAY,
            Fault.ALTER_HASH,
            Fault.BAD_PROOF,
            Fault.WRONG_ANSWER,
            Fault.UNKNOWN_QUORUM,
            Fault.FORGED_PATH,
            Fault.OTHER_RESULT,
            Fault.INCOMPLETE_LIST,
            Fault.NO_INDEX,
            Fault.NO_BLOCK_PROOFS);

    private RandomFaults() {}

    /** Returns whether a node now alters hashes. */
    static boolean shuffle(Devnet devnet, Random random, int liars) {
        boolean hashesAltered = false;
        devnet.clearFaults();
        List<Fault> honest = Stream.of(Fault.values())
                .filter(fault -> !LIES.contains(fault) && fault != Fault.IGNORE_CURSOR)
                .toList();
        honest.stream()
                .filter(any -> random.nextInt(3) == 0)
                .forEach(fault -> devnet.fault(fault, random.nextDouble() * 0.3));
        // Node 0 may be slow or down, but never lies.
        for (int number = 1; number < devnet.nodes().size(); number++) {
            DevnetNode node = devnet.node(number);
            if (number <= liars) {
                Fault lie = LIES.get(random.nextInt(random.nextBoolean() ? 3 : LIES.size()));
                hashesAltered |= lie == Fault.ALTER_HASH;
                node.fault(lie, random.nextDouble());
            } else if (random.nextInt(5) == 0) {
                node.freeze();
            } else if (random.nextInt(4) == 0) {
                node.fault(honest.get(random.nextInt(honest.size())));
            }
        }
        return hashesAltered;
    }
}
