package org.evo4j.cli.contract;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.Evo4jException;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.Broadcaster;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractPlan;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code publish} and {@code update} share. */
final class SendOptions {
    @Parameters(paramLabel = "FILE", description = ContractCommand.FILE_HELP)
    Path file;

    @Mixin
    NetworkOptions network;

    @Mixin
    SignOptions sign;

    @Option(
            names = "--max-cost",
            paramLabel = "CREDITS",
            description = "Refuse if the registration costs more than this.")
    long maxCost = Long.MAX_VALUE;

    @Option(names = "--timeout", paramLabel = "60s", description = "How long to wait for the proved outcome.")
    Duration timeout = Duration.ofSeconds(60);

    PlatformClient connect(Terminal terminal) {
        if (timeout.isZero() || maxCost < 0) {
            throw new UsageException(
                    timeout.isZero() ? "--timeout must be more than 0" : "--max-cost cannot be negative");
        }
        return network.client(terminal).build();
    }

    Broadcaster broadcaster(PlatformClient client) {
        return client.broadcaster().withRetryPolicy(RetryPolicy.defaults().withTimeout(timeout));
    }

    /** Shows the plan, and throws unless it may be signed. */
    void approve(ContractPlan plan, Terminal terminal) {
        plan.toString().lines().forEach(terminal::say);
        if (!plan.isValid()) {
            throw new Evo4jException("nothing was signed; mend the errors above");
        }
        if (plan.cost().total() > maxCost) {
            throw new Evo4jException("nothing was signed; it costs " + plan.cost() + ", which is above --max-cost");
        }
    }

    static int report(Outcome outcome, long version, Terminal terminal) {
        Map<String, Object> json = new LinkedHashMap<>(outcome.toMap());
        json.put("version", version);
        terminal.result(json);
        if (outcome instanceof Outcome.Pending) {
            terminal.say("The outcome is not known yet. Run the same command again; it cannot take effect twice.");
        }
        return Exit.of(outcome).code();
    }

    /** Reports that the network already holds what the file says. */
    static int unchanged(DataContract stored, Terminal terminal) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("outcome", "unchanged");
        json.put("contractId", stored.id());
        json.put("version", stored.version());
        terminal.result(json);
        return Exit.DONE.code();
    }
}
