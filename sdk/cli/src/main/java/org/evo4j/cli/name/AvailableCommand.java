package org.evo4j.cli.name;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.name.Availability;
import org.evo4j.name.Contest;
import org.evo4j.name.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j name available}. */
@Command(
        description = "Say whether a name can be registered, and how the vote on it stands, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j name available --network testnet alice")
final class AvailableCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "NAME", description = "With or without .dash.")
    Name name;

    AvailableCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            Availability availability = client.names().availability(name);
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("name", name.toString());
            json.put("available", availability.canRegister());
            json.put("status", availability.label());
            json.put("contested", name.isContested());
            if (name.isContested() && availability.canRegister()) {
                json.put("contestFund", client.latestBlock().protocol().contestFund());
            }
            Contest contest = client.names().contest(name);
            if (contest.status() != Contest.Status.NONE) {
                json.put("contest", contest.toMap());
            }
            terminal.result(json);
        }
        return Exit.DONE.code();
    }
}
