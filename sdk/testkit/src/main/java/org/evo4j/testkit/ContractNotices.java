package org.evo4j.testkit;

import java.util.List;
import org.evo4j.contract.DataContract;
import org.evo4j.testkit.chain.State;
import org.evo4j.testkit.chain.Unsimulated;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns, when a contract is published, of what the simulator does not do for it. */
final class ContractNotices {
    private static final Logger LOG = LoggerFactory.getLogger(Devnet.class);

    private ContractNotices() {}

    @SuppressWarnings("ReferenceEquality") // a state shares the contracts that it has not changed
    static void log(State before, State after) {
        if (before.contracts() == after.contracts()) {
            return;
        }
        for (DataContract contract : after.contracts().values()) {
            List<String> missing =
                    before.contracts().get(contract.id()) == contract ? List.of() : Unsimulated.in(contract, after);
            missing.forEach(what -> LOG.warn("Not simulated in contract {}: {}", contract.id(), what));
        }
    }
}
