package org.evo4j.testkit.chain;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.merk.Stored;

/** Puts contracts into the state. */
public final class ContractStore {
    private ContractStore() {}

    /** Stores a new contract or a new version, without checks. */
    public static State store(State before, DataContract sent, BlockInfo block) {
        Optional<DataContract> old = before.contract(sent.id());
        DataContract contract = stamp(sent, old, block);
        State state = put(before, contract, block.protocol());
        if (contract.config().keepsHistory()) {
            state = keepVersion(state, contract, block);
        }
        for (int position : contract.tokens().keySet()) {
            if (old.filter(was -> was.tokens().containsKey(position)).isEmpty()) {
                state = TokenStore.create(state, new TokenSettings(contract, position));
            }
        }
        return GroupAction.makeTrees(state, contract);
    }

    /** Stores a contract as it is. One that keeps history needs its version kept too. */
    static State put(State before, DataContract contract, ProtocolVersion protocol) {
        Map<Identifier, DataContract> contracts = new HashMap<>(before.contracts());
        contracts.put(contract.id(), contract);
        State state = new State(before.grove(), Map.copyOf(contracts), before.feeMultiplier());
        if (!contract.config().keepsHistory()) {
            state = state.put(DrivePaths.contract(contract.id()), State.item(serialize(contract, protocol)));
        }
        for (DocumentType type : contract.documentTypes()) {
            state = new DocumentStore(type, protocol).makeTrees(state);
        }
        return state;
    }

    private static State keepVersion(State state, DataContract contract, BlockInfo block) {
        List<Bytes> path = DrivePaths.contract(contract.id());
        Stored.Item stored = State.item(serialize(contract, block.protocol()));
        Bytes time = State.sortable(block.time().toEpochMilli());
        return state.put(State.under(path, time), stored)
                .put(
                        State.under(path, DrivePaths.MAIN),
                        new Stored.Link(Element.reference(path.size(), List.of(time)), stored));
    }

    private static DataContract stamp(DataContract sent, Optional<DataContract> old, BlockInfo block) {
        Map<DataContract.Moment, Long> moments =
                new HashMap<>(old.map(DataContract::moments).orElse(Map.of()));
        boolean isNew = old.isEmpty();
        moments.put(
                isNew ? DataContract.Moment.CREATED_AT : DataContract.Moment.UPDATED_AT,
                block.time().toEpochMilli());
        moments.put(
                isNew ? DataContract.Moment.CREATED_AT_BLOCK_HEIGHT : DataContract.Moment.UPDATED_AT_BLOCK_HEIGHT,
                block.height());
        moments.put(isNew ? DataContract.Moment.CREATED_AT_EPOCH : DataContract.Moment.UPDATED_AT_EPOCH, 0L);
        return sent.toBuilder()
                .moments(moments)
                .keywords(sent.keywords().stream()
                        .map(keyword -> keyword.toLowerCase(Locale.ROOT))
                        .toList())
                .build();
    }

    /** Format 2 ends with the compiled types, whose layout is not known. Readers skip them, so we list none. */
    private static byte[] serialize(DataContract contract, ProtocolVersion protocol) {
        byte[] bytes = contract.toBytes();
        if (protocol.storedContractFormat() == 2) {
            bytes = Arrays.copyOf(bytes, bytes.length + 1);
            bytes[0] = 2;
        }
        return bytes;
    }
}
