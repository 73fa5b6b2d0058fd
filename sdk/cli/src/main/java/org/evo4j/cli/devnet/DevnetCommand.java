package org.evo4j.cli.devnet;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Credits;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Fault;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code evo4j devnet}. */
@Command(
        description = {
            "Serve a simulated network on 127.0.0.1 until stopped.",
            "Once ready it prints one line, with funded identities. Save it for --network."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j devnet --fault lose-reply=0.3 --fault drop=0.1 > devnet.json &")
public final class DevnetCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The first of 2N+1 ports. Default: 0, which picks free ones.")
    int port;

    @Option(names = "--nodes", paramLabel = "N", description = "Default: 3.")
    int nodes = 3;

    @Option(names = "--protocol", paramLabel = "V", description = "From 11 to the default, ${DEFAULT-VALUE}.")
    int protocol = ProtocolVersion.LATEST.number();

    @Option(names = "--block-time", paramLabel = "200ms", description = "The time between blocks while writes wait.")
    Duration blockTime = Duration.ofMillis(200);

    @Option(
            names = "--contract",
            paramLabel = "FILE",
            description = "JSON, hex or base64. Default: one type, note, with a message.")
    @Nullable
    Path contract;

    @Option(names = "--seed", paramLabel = "S", description = "Decides the ids and when faults strike. Default: 1.")
    long seed = 1;

    @Option(names = "--identities", paramLabel = "N", description = "How many funded identities. Default: 3.")
    int identities = 3;

    @Option(
            names = "--fund",
            paramLabel = "ADDRESS=CREDITS",
            description = "Start with credits at a Platform address, tdash1... Repeat it for more.")
    List<String> funds = new ArrayList<>();

    @Option(
            names = "--rate-limit",
            paramLabel = "N",
            description = "Calls a minute for each node; public ones allow 150. Default: no limit.")
    int rateLimit;

    @Option(
            names = "--fault",
            paramLabel = "NAME=RATE",
            description =
                    "Give a share of calls, from 0 to 1, a fault: lose-reply, drop, wait-timeout, throttle, lag, bad-proof and more.")
    List<String> faults = new ArrayList<>();

    public DevnetCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        DevnetBuilder builder = Arguments.checked(this::settings);
        if (contract != null) {
            builder.contract(ContractFile.read(contract));
        }
        try (Devnet devnet = builder.start()) {
            terminal.result(Json.parse(devnet.toJson()));
            if (terminal.isWatched()) {
                terminal.say("The devnet is serving. Stop it with Ctrl-C; it keeps nothing.");
            }
            new CountDownLatch(1).await();
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
        return Exit.DONE.code();
    }

    private DevnetBuilder settings() {
        DevnetBuilder builder = Devnet.builder()
                .port(port)
                .nodes(nodes)
                .protocol(protocol)
                .blockTime(blockTime)
                .seed(seed)
                .identities(identities)
                .rateLimit(rateLimit)
                .historyLimit(100_000);
        for (String fault : faults) {
            Matcher parts = Pattern.compile("([^=]+)=(\\d+\\.?\\d*|\\.\\d+)").matcher(fault);
            if (!parts.matches()) {
                throw new UsageException(
                        "--fault is a name and a rate from 0 to 1, such as lose-reply=0.3; not " + fault);
            }
            builder.fault(Fault.named(parts.group(1)), Double.parseDouble(parts.group(2)));
        }
        for (String fund : funds) {
            fund(builder, fund);
        }
        return builder;
    }

    /** The messages do not quote the option, which could be a private key given by mistake. */
    private static void fund(DevnetBuilder builder, String fund) {
        Matcher parts = Pattern.compile("([^=]+)=(.+)").matcher(fund);
        if (!parts.matches()) {
            throw new UsageException("--fund is an address and an amount, such as tdash1...=100000000000");
        }
        try {
            builder.fund(
                    PlatformAddress.parse(parts.group(1), Chain.TESTNET),
                    parts.group(2).matches("0+") ? 0 : Credits.parse(parts.group(2)));
        } catch (DecodeException e) {
            throw new UsageException("--fund: " + e.getMessage());
        }
    }
}
