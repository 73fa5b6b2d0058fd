package org.evo4j.cli.contract;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractPlan;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j contract publish}. */
@Command(
        description = {
            "Publish a contract, showing its plan first. Safe to repeat.",
            "The signed bytes go into FILE.published before they are sent, so one file makes one contract."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j contract publish --network devnet.json \\",
            "      --identity ID --key-file key.wif shop.json"
        })
final class PublishCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    SendOptions options;

    @Option(names = "--record", paramLabel = "FILE", description = "Keep the signed bytes here instead.")
    @Nullable
    Path recordFile;

    PublishCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        DataContract contract = ContractFile.read(options.file);
        Author author = options.sign.author(terminal, options.network::network);
        Path path = recordFile != null ? recordFile : Path.of(options.file + ".published");
        try (PlatformClient client = options.connect(terminal);
                PublishRecord record = new PublishRecord(path)) {
            String chainId = client.network().chainId();
            Optional<SignedTransition> earlier = record.lockAndRead(chainId, author.id());
            ProtocolVersion protocol = options.network.rules(client);
            WriteOptions write = options.sign.writeOptions();
            if (earlier.isPresent()) {
                SignedTransition sent = earlier.get();
                boolean open = client.identityNonce(author.id()).accepts(sent.nonce());
                Optional<Outcome> outcome = open
                        ? Optional.empty()
                        : Optional.of(options.broadcaster(client).waitForResponse(sent));
                Optional<DataContract> stored = client.fetchContract(sent.contractId());
                if (stored.isPresent()) {
                    return alreadyPublished(stored.get(), contract, protocol, path);
                }
                if (outcome.filter(known -> !isProvedFailure(known)).isPresent()) {
                    return SendOptions.report(outcome.get(), 1, terminal);
                }
                // While the earlier bytes can still run, only their nonce is safe: of two creates under it, one runs at
                // most.
                write = open ? write.withNonce(sent.nonce()) : write;
            }
            options.approve(ContractPlan.forCreate(contract, protocol), terminal);
            SignedTransition signed = client.prepareContractCreate(contract, author, write);
            record.append(chainId, signed);
            return SendOptions.report(options.broadcaster(client).broadcastAndWait(signed), 1, terminal);
        }
    }

    private static boolean isProvedFailure(Outcome outcome) {
        return outcome instanceof Outcome.Failed || (outcome instanceof Outcome.Rejected && outcome.isFinal());
    }

    private int alreadyPublished(DataContract stored, DataContract contract, ProtocolVersion protocol, Path record) {
        // Publishing ignored the file's id and owner.
        DataContract.Builder own = contract.toBuilder().ownerId(stored.ownerId());
        if (!contract.id().equals(DataContract.UNASSIGNED)) {
            own.id(stored.id());
        }
        if (!ContractPlan.forUpdate(stored, own.build(), protocol).changes().isEmpty()) {
            throw new Evo4jException(options.file + " was published as " + stored.id()
                    + " and now differs from it; use 'contract update --contract " + stored.id() + "', or remove "
                    + record + " to publish a second contract");
        }
        return SendOptions.unchanged(stored, terminal);
    }
}
