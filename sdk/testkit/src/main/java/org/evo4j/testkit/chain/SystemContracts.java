package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.proof.BlockInfo;

/** The contracts that every network has: withdrawals, token history and names. */
public final class SystemContracts {
    private static final Map<ProtocolVersion, State> FIRST_STATES = new ConcurrentHashMap<>();

    private SystemContracts() {}

    /** Returns a state that holds only them. All networks of a protocol share it, so that they start quickly. */
    public static State firstState(ProtocolVersion protocol) {
        return FIRST_STATES.computeIfAbsent(protocol, SystemContracts::build);
    }

    /** Makes the changes that come with the first block of a newer protocol. */
    public static State upgrade(State before, ProtocolVersion from, BlockInfo block) {
        State state = DocumentStore.migrate(before, from, block);
        DataContract old = NameContract.in(state);
        DataContract next = NameContract.at(block.protocol());
        if (next.version() <= old.version()) {
            return state;
        }
        if (NameContract.isUnsalted(next)) {
            state = NameContract.store(state, NameContract.PREORDER, block).clear(state);
        }
        return ContractStore.put(state, next, block.protocol());
    }

    private static State build(ProtocolVersion protocol) {
        State state = State.EMPTY;
        for (DataContract contract :
                List.of(Withdrawals.CONTRACT, HistoryContract.CONTRACT, NameContract.at(protocol))) {
            state = ContractStore.put(state, contract, protocol);
        }
        // Nodes of a tree remember their hashes without a lock, so they are all made before other threads see them.
        state.grove().rootHash();
        return state;
    }
}
