package org.evo4j.cli.outbox;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.OutboxStats;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j outbox}. */
@Command(
        description = {
            "Look into an outbox, and decide about its writes.",
            "With --identity and its key, this process also delivers, and waits for the result. Without, a decision is left to whichever process delivers next."
        },
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  evo4j outbox list --network devnet.json --outbox outbox.db --state parked",
            "  evo4j outbox retry order-1042 --network devnet.json --outbox outbox.db",
            "  evo4j outbox resume --network devnet.json --outbox outbox.db \\",
            "      --identity $ID --key-file key.wif"
        })
public final class OutboxCommand implements Callable<Integer> {
    enum Action {
        LIST,
        RETRY,
        ABANDON,
        RESUME;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Terminal terminal;

    @Parameters(
            index = "0",
            paramLabel = "ACTION",
            description = {
                "list: print the writes, oldest first.",
                "retry: try parked, rejected or failed writes again. An undecidable one may then run twice.",
                "abandon: give writes up. One that was sent may cost a fee to stop, or commit first.",
                "resume: deliver all that is unfinished."
            })
    Action action;

    @Parameters(index = "1..*", paramLabel = "KEY", description = "The writes to list, retry or abandon.")
    List<String> keys = new ArrayList<>();

    @Mixin
    NetworkOptions network;

    @Mixin
    StoreOptions store;

    @Option(
            names = "--state",
            paramLabel = "STATE",
            split = ",",
            description =
                    "List only these: queued, in-flight, abandoning, parked, committed, rejected, failed, abandoned.")
    List<String> states = new ArrayList<>();

    @CommandLine.ArgGroup(exclusive = false)
    @Nullable
    SignOptions sign;

    @Option(names = "--timeout", paramLabel = "5m", description = "Stop waiting after this long without a result.")
    Duration timeout = Duration.ofMinutes(5);

    public OutboxCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        WriteState[] wanted = states.stream().map(OutboxCommand::state).toArray(WriteState[]::new);
        checkUsage();
        store.requireExisting();
        boolean delivers = action == Action.RESUME || (sign != null && action != Action.LIST);
        try (PlatformClient client = network.client().build()) {
            OutboxBuilder builder = store.builder(client);
            if (sign != null) {
                builder.author(sign.author(terminal));
            }
            try (Outbox outbox = StoreOptions.open(delivers ? builder : builder.workers(0))) {
                if (action == Action.RESUME) {
                    return resume(outbox).code();
                } else if (keys.isEmpty()) {
                    outbox.list(wanted).forEach(this::print);
                }
                Exit exit = Exit.DONE;
                for (String key : keys) {
                    exit = exit.and(decide(outbox, key, delivers));
                }
                return exit.code();
            }
        }
    }

    private void checkUsage() {
        if (keys.isEmpty() && (action == Action.RETRY || action == Action.ABANDON)) {
            throw new UsageException("name the keys to " + action + "; outbox list shows them");
        } else if (!keys.isEmpty() && action == Action.RESUME) {
            throw new UsageException("resume takes no keys; it delivers all that is unfinished");
        } else if (!states.isEmpty() && (action != Action.LIST || !keys.isEmpty())) {
            throw new UsageException("--state is for list without keys");
        }
    }

    private Exit decide(Outbox outbox, String key, boolean delivers) throws InterruptedException {
        Optional<WriteHandle> known = outbox.handle(key);
        if (known.isEmpty()) {
            return refuse(key, "the outbox has no such key");
        } else if (action == Action.LIST) {
            print(known.get().status());
            return Exit.DONE;
        }
        WriteHandle handle;
        try {
            handle = action == Action.RETRY ? outbox.retry(key) : outbox.abandon(key);
        } catch (IllegalStateException e) {
            return refuse(key, String.valueOf(e.getMessage()));
        }
        WriteStatus status = delivers ? new IdleTimeout(terminal, outbox, timeout).await(handle) : handle.status();
        print(status);
        Exit exit = StatusJson.exit(status);
        if (action == Action.ABANDON && exit != Exit.PENDING) {
            return status.state() == WriteState.COMMITTED ? Exit.FAILED : Exit.DONE;
        }
        return exit;
    }

    private Exit resume(Outbox outbox) throws InterruptedException {
        IdleTimeout idleTimeout = new IdleTimeout(terminal, outbox, timeout);
        long total = unfinished(outbox.stats());
        try (Progress progress = new Progress(terminal, () -> total)) {
            for (long left = total; left > 0 && !idleTimeout.isSpent(); ) {
                Thread.sleep(250);
                long now = unfinished(outbox.stats());
                if (now != left) {
                    progress.advance(Math.max(0, left - now));
                    idleTimeout.renew();
                }
                left = now;
            }
        }
        OutboxStats stats = outbox.stats();
        terminal.result(new TreeMap<>(
                Map.of("queued", stats.queued(), "inFlight", stats.inFlight(), "parked", stats.parked())));
        return unfinished(stats) + stats.parked() > 0 ? Exit.PENDING : Exit.DONE;
    }

    private static long unfinished(OutboxStats stats) {
        return stats.queued() + stats.inFlight();
    }

    private void print(WriteStatus status) {
        Map<String, Object> json = StatusJson.of(status);
        json.put("submittedAt", status.submittedAt().toString());
        terminal.result(json);
    }

    private Exit refuse(String key, String problem) {
        terminal.result(new TreeMap<>(Map.of("key", key, "error", problem)).descendingMap());
        return Exit.FAILED;
    }

    private static WriteState state(String label) {
        return Arrays.stream(WriteState.values())
                .filter(state -> StatusJson.label(state).equalsIgnoreCase(label.strip()))
                .findFirst()
                .orElseThrow(() -> new UsageException("there is no state " + label + "; the states are "
                        + Arrays.stream(WriteState.values())
                                .map(StatusJson::label)
                                .collect(Collectors.joining(", "))));
    }
}
