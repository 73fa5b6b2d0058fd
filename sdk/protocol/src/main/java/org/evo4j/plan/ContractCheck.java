package org.evo4j.plan;

import java.util.List;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.Violation;
import org.evo4j.contract.DataContract;

/**
 * The verdict on a contract, with every problem by its path in the contract's JSON. Immutable.
 *
 * <p>It needs no network, so it cannot tell whether the identities and other contracts that are named exist.
 */
public final class ContractCheck {
    /** What a signed contract transition holds beside the contract, at most. */
    private static final int ENVELOPE_SIZE = 120;

    private final List<Violation> violations;
    private final List<Violation> incompatibilities;
    private final List<Violation> warnings;

    private ContractCheck(Findings findings, List<Violation> incompatibilities) {
        this.violations = Stream.concat(findings.errors().stream(), incompatibilities.stream())
                .toList();
        this.incompatibilities = incompatibilities;
        this.warnings = findings.warnings();
    }

    /**
     * Checks whether a contract of any version could be sent at this protocol, after the translations that a {@link
     * ContractPlan} makes. One that is already published may fail the rules of a later protocol, and can still be used.
     *
     * @throws UpgradeRequiredException if the protocol is newer than evo4j
     */
    public static ContractCheck of(DataContract contract, ProtocolVersion protocol) {
        DataContract translated = new Translation(protocol).translate(contract);
        return new ContractCheck(sized(structure(translated, protocol), translated), List.of());
    }

    /** Checks the contract in a create exactly as it stands, as a node does. */
    public static ContractCheck ofCreate(DataContract contract, ProtocolVersion protocol) {
        Findings findings = sized(structure(contract, protocol), contract);
        findings.require(
                contract.version() == 1, "/version", "a new contract has version 1, not " + contract.version());
        return new ContractCheck(findings, List.of());
    }

    /** Checks the contract in an update exactly as it stands, as a node does, and that it may follow the current one. */
    public static ContractCheck ofUpdate(DataContract current, DataContract next, ProtocolVersion protocol) {
        Findings findings = sized(structure(next, protocol), next);
        findings.excuse(structure(current, protocol));
        return new ContractCheck(findings, UpdateCheck.run(current, next, protocol));
    }

    private static Findings structure(DataContract contract, ProtocolVersion protocol) {
        if (protocol.number() > ProtocolVersion.LATEST.number()) {
            throw new UpgradeRequiredException("protocol " + protocol);
        }
        return StructureCheck.run(contract, protocol);
    }

    private static Findings sized(Findings findings, DataContract contract) {
        int size = contract.toBytes().length;
        int limit = ProtocolVersion.MAX_TRANSITION_SIZE - ENVELOPE_SIZE;
        findings.require(
                size <= limit, "", "the contract takes " + size + " bytes, and a transition has room for " + limit);
        return findings;
    }

    /** Whether there is no violation. */
    public boolean isValid() {
        return violations.isEmpty();
    }

    /** Returns every reason not to send it. */
    public List<Violation> violations() {
        return violations;
    }

    /** Returns those violations that come from comparing an update with the current version. */
    public List<Violation> incompatibilities() {
        return incompatibilities;
    }

    /** Returns what nodes accept but is probably a mistake. */
    public List<Violation> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return isValid() ? "valid" : violations.toString();
    }
}
