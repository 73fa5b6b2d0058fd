package org.evo4j.cli.contract;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.option.StrictOption;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j contract plan}. */
@Command(
        description = {
            "Show what publishing or updating would change and cost.",
            "It needs no key, and exits with 1 if the network would refuse."
        },
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  evo4j contract plan shop.json",
            "  evo4j contract plan --current shop-v1.json shop.json",
            "  evo4j contract plan --network devnet.json --contract ID shop.json"
        })
final class PlanCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = ContractCommand.FILE_HELP)
    Path file;

    @Option(names = "--current", paramLabel = "FILE", description = "Plan an update from the contract in this file.")
    @Nullable
    Path currentFile;

    @Option(
            names = "--network",
            paramLabel = "N",
            description = "Take the protocol, and any current version, from this network.")
    @Nullable
    String network;

    @Option(
            names = "--contract",
            paramLabel = "ID",
            description = "The contract to update there. Default: the file's id.")
    @Nullable
    Identifier contractId;

    @Mixin
    ProtocolOption protocol;

    @Mixin
    StrictOption strict;

    @Option(names = "--json", description = "Print one line of JSON rather than text.")
    boolean json;

    PlanCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (network == null && contractId != null) {
            throw new UsageException("--contract needs --network; to plan offline, give --current FILE");
        }
        if (network != null && (currentFile != null || protocol.number != null)) {
            throw new UsageException(
                    "--network gives the protocol and the current contract; leave out --protocol and --current");
        }
        DataContract next = ContractFile.read(file);
        if (network == null) {
            return show(
                    Optional.ofNullable(currentFile).map(ContractFile::read).map(current -> published(current, next)),
                    next,
                    protocol.version());
        }
        try (PlatformClient client =
                strict.client(NetworkFile.resolve(network), terminal).build()) {
            Optional<DataContract> current = contractId != null
                    ? Optional.of(client.contract(contractId))
                    : Optional.of(next.id())
                            .filter(id -> !id.equals(DataContract.UNASSIGNED))
                            .flatMap(client::fetchContract);
            return show(current, next, strict.rules(client));
        }
    }

    /** An earlier source file stands for what publishing it has left on the network. */
    private DataContract published(DataContract source, DataContract next) {
        return ContractPlan.forCreate(source, protocol.version()).contract().toBuilder()
                .version(source.version())
                .id(source.id().equals(DataContract.UNASSIGNED) ? next.id() : source.id())
                .ownerId(source.ownerId().equals(DataContract.UNASSIGNED) ? next.ownerId() : source.ownerId())
                .build();
    }

    private int show(Optional<DataContract> current, DataContract next, ProtocolVersion version) {
        ContractPlan plan = current.map(old -> ContractPlan.forUpdate(old, next, version))
                .orElseGet(() -> ContractPlan.forCreate(next, version));
        if (json) {
            terminal.result(PlanJson.plan(version, plan));
        } else {
            plan.toString().lines().forEach(terminal::text);
        }
        return (plan.isValid() ? Exit.DONE : Exit.FAILED).code();
    }
}
