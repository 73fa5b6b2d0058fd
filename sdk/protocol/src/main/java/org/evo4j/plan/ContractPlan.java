package org.evo4j.plan;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.DataContract;

/**
 * What a create or update of a contract would send, change and cost, and whether a network would take it. Making one
 * needs no network and signs nothing. Immutable.
 */
public final class ContractPlan {
    private final String heading;
    private final DataContract contract;
    private final ContractCheck check;
    private final List<Change> changes;
    private final List<String> notes;
    private final boolean update;

    private ContractPlan(
            String heading,
            DataContract before,
            DataContract contract,
            ContractCheck check,
            Translation translation,
            boolean update) {
        this.heading = heading;
        this.contract = contract;
        this.check = check;
        this.changes = Change.between(before, contract);
        this.notes = translation.notes();
        this.update = update;
    }

    /**
     * Plans the first publication of a contract. Its id and owner are set when the create is prepared, whatever it
     * says.
     */
    public static ContractPlan forCreate(DataContract contract, ProtocolVersion protocol) {
        Translation translation = new Translation(protocol.requireWritable());
        DataContract sent = translation.forCreate(contract);
        return new ContractPlan(
                "Create a contract at protocol " + protocol,
                DataContract.builder().build(),
                sent,
                ContractCheck.ofCreate(sent, protocol),
                translation,
                false);
    }

    /**
     * Plans the update from the contract that the network holds to the next one.
     *
     * <p>What {@code next} leaves unsaid comes from {@code current}: an unassigned id or owner, the config, and all but
     * the document schemas if it has nothing else and no id. A version of 1, or the current one, is raised. If it names
     * another owner and is not this contract, it is taken for a copy of that owner's file, and its id, owner and
     * version are replaced.
     */
    public static ContractPlan forUpdate(DataContract current, DataContract next, ProtocolVersion protocol) {
        Translation translation = new Translation(protocol.requireWritable());
        DataContract sent = translation.forUpdate(current, next);
        return new ContractPlan(
                "Update " + current + " to version " + sent.version() + " at protocol " + protocol,
                current,
                sent,
                ContractCheck.ofUpdate(current, sent, protocol),
                translation,
                true);
    }

    /**
     * Plans the update that applies a delta.
     *
     * @throws DeltaException if the delta does not fit the contract
     */
    public static ContractPlan forUpdate(DataContract current, ContractDelta delta, ProtocolVersion protocol) {
        return forUpdate(current, delta.applyTo(current), protocol);
    }

    /** Returns the contract to send. */
    public DataContract contract() {
        return contract;
    }

    /** Whether there is no violation. */
    public boolean isValid() {
        return check.isValid();
    }

    /** Whether stored documents and the rules for updates allow the change. A create always is. */
    public boolean isCompatible() {
        return check.incompatibilities().isEmpty();
    }

    /** Returns every reason not to send it, incompatibilities included. */
    public List<Violation> violations() {
        return check.violations();
    }

    /** Returns what nodes accept but is probably a mistake. */
    public List<Violation> warnings() {
        return update && changes.isEmpty()
                ? Stream.concat(
                                check.warnings().stream(),
                                Stream.of(new Violation("", "nothing changes, but the full cost is charged")))
                        .toList()
                : check.warnings();
    }

    /** Returns how {@link #contract()} differs from what was given, and why. */
    public List<String> notes() {
        return notes;
    }

    /** Returns what is new, changed or gone, apart from the version. */
    public List<Change> changes() {
        return changes;
    }

    /** Returns the fixed fees that the network charges. An update pays for the whole contract again. */
    public RegistrationCost cost() {
        return RegistrationCost.of(contract);
    }

    /** Returns the plan for people to read, in lines that are safe for a terminal. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(heading).append('\n');
        section(text, "Changes", changes);
        section(text, "Translated", notes);
        section(text, "Warnings", warnings());
        section(text, "Errors", violations());
        section(
                text,
                update ? "Cost (an update pays for the whole contract again)" : "Cost",
                cost().items().stream()
                        .map(item -> String.format(
                                Locale.ROOT,
                                "%3d x %-30s %15d",
                                item.count(),
                                item.charge().label(),
                                item.credits()))
                        .toList());
        text.append("  Total: ").append(cost()).append(", plus storage and processing fees\n\n");
        if (update) {
            text.append(isCompatible() ? "Compatible" : "Not compatible").append(" with the published version.\n");
        }
        return text.append(isValid() ? "Valid." : "Invalid, so it will not be sent.")
                .toString();
    }

    private static void section(StringBuilder text, String title, List<?> lines) {
        if (!lines.isEmpty()) {
            text.append('\n').append(title).append('\n');
            lines.forEach(line -> text.append("  ").append(line).append('\n'));
        }
    }
}
