package org.evo4j.cli.write;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Broadcast;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j broadcast}. */
@Command(
        description = {
            "Send signed writes. It needs no key, and is safe to repeat.",
            "A node's answer proves nothing, so follow it with wait."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {"  evo4j broadcast --network devnet.json < signed.jsonl |", "      evo4j wait --network devnet.json"})
public final class BroadcastCommand implements Callable<Integer> {
    static final String STATUS = "status";
    static final String REFUSED = "refused";

    private final Terminal terminal;
    private boolean outage;

    @Parameters(
            arity = "0..1",
            paramLabel = "INPUT",
            description = "Hex, base64 or prepare's lines. Default: standard input.")
    @Nullable
    Path input;

    @Mixin
    NetworkOptions network;

    public BroadcastCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        try (PlatformClient client = network.client(terminal).build()) {
            return Lines.input(terminal, input)
                    .forEach(terminal, line -> send(client, Versions.of(line)))
                    .code();
        }
    }

    private Exit send(PlatformClient client, Versions versions) {
        SignedTransition signed = versions.latest();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("hash", signed.hash().toHex());
        Exit exit = Exit.DONE;
        // After one line has met an outage in full, the others only check whether it is over.
        RetryPolicy policy = outage ? RetryPolicy.defaults().withMaxAttempts(3) : RetryPolicy.defaults();
        try {
            Broadcast answer = client.broadcaster().withRetryPolicy(policy).broadcastStateTransition(signed);
            outage = false;
            if (answer instanceof Broadcast.Refused refused) {
                json.put(STATUS, REFUSED);
                WriteJson.addError(json, refused.error());
                exit = Exit.FAILED;
            } else {
                json.put(STATUS, answer instanceof Broadcast.Accepted ? "accepted" : "known");
            }
        } catch (NodesUnavailableException e) {
            outage = true;
            json.put(STATUS, "unanswered");
            json.put("message", String.valueOf(e.getMessage()));
            exit = Exit.PENDING;
        }
        json.putAll(versions.toJson());
        terminal.result(json);
        return exit;
    }
}
