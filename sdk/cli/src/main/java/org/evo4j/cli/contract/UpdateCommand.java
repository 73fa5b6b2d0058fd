package org.evo4j.cli.contract;

import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.kind.contract.ContractUpdateKind;
import org.evo4j.plan.ContractPlan;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j contract update}. It keeps no record, since a contract takes each version once. */
@Command(
        description = {
            "Bring a published contract in line with a file, showing the plan first.",
            "Safe to repeat: if nothing differs, nothing is sent."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j contract update --network devnet.json --contract ID \\",
            "      --identity ID --key-file key.wif shop.json"
        })
final class UpdateCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    SendOptions options;

    @Option(names = "--contract", paramLabel = "ID", description = "The contract to update. Default: the file's id.")
    @Nullable
    Identifier contractId;

    UpdateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        DataContract next = ContractFile.read(options.file);
        Identifier id = contractId != null ? contractId : next.id();
        if (id.equals(DataContract.UNASSIGNED)) {
            throw new UsageException(options.file + " has no id; name the contract with --contract ID");
        }
        Author author = options.sign.author(terminal, options.network::network);
        try (PlatformClient client = options.connect(terminal)) {
            DataContract current = client.contract(id);
            ContractPlan plan = ContractPlan.forUpdate(current, next, options.network.rules(client));
            if (plan.changes().isEmpty() && plan.contract().id().equals(id)) {
                return SendOptions.unchanged(current, terminal);
            }
            options.approve(plan, terminal);
            SignedTransition signed =
                    client.prepareContractUpdate(plan.contract(), author, options.sign.writeOptions());
            // Had an earlier run's update landed just now, this one would be numbered after it and paid for again.
            long version = plan.contract().version();
            if (ContractUpdateKind.version(signed) != version) {
                throw new Evo4jException(
                        "contract " + id + " has changed since the plan was made, so nothing was sent; run this again");
            }
            return SendOptions.report(options.broadcaster(client).broadcastAndWait(signed), version, terminal);
        }
    }
}
