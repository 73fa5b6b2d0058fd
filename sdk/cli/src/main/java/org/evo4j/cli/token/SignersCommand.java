package org.evo4j.cli.token;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.GroupAction;
import org.evo4j.client.PlatformClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j token signers}. */
@Command(
        description = "Print who has signed a group's action, and whether it has run, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j token signers --network testnet --token TOKEN --group 0 ACTION")
final class SignersCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Mixin
    TokenOption token;

    @Option(
            names = "--group",
            required = true,
            paramLabel = "POSITION",
            description = "The group, in the token's contract.")
    int group;

    @Parameters(paramLabel = "ACTION", description = "The action's id.")
    Identifier actionId;

    SignersCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            GroupAction action = client.tokens()
                    .groupAction(token.fetch(client), group, actionId)
                    .orElseThrow(
                            () -> new Evo4jException("nobody has proposed action " + actionId + " to group " + group));
            Map<String, Long> signers = new LinkedHashMap<>();
            action.signers().forEach((id, power) -> signers.put(id.toString(), power));
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("actionId", actionId);
            json.put("hasRun", action.hasRun());
            json.put("signers", signers);
            terminal.result(json);
        }
        return Exit.DONE.code();
    }
}
