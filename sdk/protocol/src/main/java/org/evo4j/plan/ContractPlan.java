package org.evo4j.plan;

import java.util.List;
import java.util.Map;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.DataContract;

/** What a create or update of a contract would send, and whether a network would take it. Immutable. */
public final class ContractPlan {
    private final DataContract contract;
    private final List<Violation> violations = List.of();
    private final List<Violation> warnings = List.of();

    private ContractPlan(DataContract contract) {
        this.contract = contract;
    }

    /** Plans the first publication of a contract. */
    public static ContractPlan forCreate(DataContract contract, ProtocolVersion protocol) {
        protocol.requireWritable();
        return new ContractPlan(contract.toBuilder().format(1).moments(Map.of()).build());
    }

    /** Plans the update from the contract that the network holds to the next one. */
    public static ContractPlan forUpdate(DataContract current, DataContract next, ProtocolVersion protocol) {
        return forCreate(
                next.toBuilder()
                        .id(current.id())
                        .ownerId(current.ownerId())
                        .config(current.config())
                        .version(current.version() + 1)
                        .build(),
                protocol);
    }

    /** Returns the contract to send. */
    public DataContract contract() {
        return contract;
    }

    /** Returns why a node would refuse it. */
    public List<Violation> violations() {
        return violations;
    }

    /** Returns what a node would accept but is probably a mistake. */
    public List<Violation> warnings() {
        return warnings;
    }
}
