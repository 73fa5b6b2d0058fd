package org.evo4j.cli.outbox;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.output.FormatOption;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.outbox.BulkResult;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.WriteFilter;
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
            "  evo4j outbox stats --outbox outbox.db --format table --watch",
            "  evo4j outbox list --outbox outbox.db --state parked",
            "  evo4j outbox retry order-1042 --outbox outbox.db",
            "  evo4j outbox abandon --state queued --of-identity $ID --outbox outbox.db",
            "  evo4j outbox resume --outbox outbox.db --identity $ID --key-file key.wif"
        })
public final class OutboxCommand implements Callable<Integer> {
    enum Action {
        LIST,
        RETRY,
        ABANDON,
        RECORD,
        RESUME,
        RESULTS,
        PAUSES,
        STATS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final List<WriteState> RETRIABLE =
            List.of(WriteState.PARKED, WriteState.REJECTED, WriteState.FAILED);
    private static final List<WriteState> ABANDONABLE = List.of(
            WriteState.QUEUED, WriteState.IN_FLIGHT, WriteState.ABANDONING, WriteState.PARKED, WriteState.REJECTED);
    private static final String SIGNER_ONLY =
            "--identity names the signer; to select an identity's writes, give --of-identity";

    private static final Duration BALANCE_TIMEOUT = Duration.ofSeconds(5);

    private final Terminal terminal;

    @Parameters(
            index = "0",
            paramLabel = "ACTION",
            description = {
                "list: print the writes, oldest first.",
                "retry: try parked, rejected or failed writes again. An undecidable one that you name may then run twice.",
                "abandon: give writes up. One that was sent may cost a fee to stop, or commit first.",
                "record: say whether a parked write ran.",
                "resume: deliver all that is unfinished.",
                "results: print the results in the order in which they were stored.",
                "pauses: print why writes wait.",
                "stats: print each lane's depth, rate, balance and pause."
            })
    Action action;

    @Parameters(index = "1..*", paramLabel = "KEY", description = "The writes to list, retry, abandon or record.")
    List<String> keys = new ArrayList<>();

    @Mixin
    NetworkOptions network;

    @Mixin
    StoreOptions store;

    @Mixin
    Selection selection;

    @Option(names = "--ran", description = "With record: the writes took effect.")
    boolean ran;

    @Option(names = "--did-not-run", description = "With record: they did not.")
    boolean didNotRun;

    @Option(
            names = "--after",
            paramLabel = "POSITION",
            description = "With results: only those after this position. Default: 0.")
    @Nullable
    Long after;

    @Option(
            names = "--forget-inputs",
            description = "With resume: give up the lines that an interrupted send or pay did not store.")
    boolean forgetsInputs;

    @Option(names = "--watch", description = "With stats: print them again every two seconds, until Ctrl-C.")
    boolean watches;

    @Mixin
    FormatOption format;

    @CommandLine.ArgGroup(exclusive = false)
    @Nullable
    SignOptions sign;

    @Mixin
    TimeoutOption timeout;

    public OutboxCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        checkSelection();
        checkOptions();
        store.requireExisting();
        Optional<Author> signer = signer();
        boolean delivers = action == Action.RESUME || (signer.isPresent() && retriesOrAbandons());
        ClientBuilder connecting = network.client(terminal);
        if (action == Action.STATS) {
            connecting.retryPolicy(RetryPolicy.defaults().withTimeout(BALANCE_TIMEOUT));
        }
        try (PlatformClient client = connecting.build()) {
            OutboxBuilder builder = store.builder(client);
            signer.ifPresent(builder::author);
            try (Outbox outbox = StoreOptions.closeAtExit((delivers ? builder : builder.workers(0)).open())) {
                if (delivers) {
                    KnownNetwork.remember(outbox, network);
                }
                if (forgetsInputs) {
                    OpenInputs.forgetAll(outbox);
                }
                PauseWatch pauses = new PauseWatch(terminal, outbox, any -> delivers);
                IdleTimeout idleTimeout = new IdleTimeout(terminal, outbox, pauses, timeout);
                Deciding deciding = new Deciding(
                        terminal, outbox, pauses, delivers ? idleTimeout::await : WriteHandle::status, this::verdict);
                Listing listing = new Listing(terminal, outbox, selection, format, pauses);
                Exit exit = switch (action) {
                    case LIST ->
                        keys.isEmpty() || format.isGiven()
                                ? listing.writes(keys)
                                : deciding.each(keys, key -> outbox.handle(key).orElseThrow());
                    case RETRY ->
                        keys.isEmpty()
                                ? deciding.all(bulk(signer), filter -> retryAll(outbox, filter))
                                : deciding.each(keys, outbox::retry);
                    case ABANDON ->
                        keys.isEmpty()
                                ? deciding.all(bulk(signer), outbox::abandonAll)
                                : deciding.each(keys, outbox::abandon);
                    case RECORD -> deciding.each(keys, key -> outbox.recordResult(key, ran));
                    case RESUME -> Resuming.run(terminal, outbox, idleTimeout);
                    case RESULTS -> listing.resultsAfter(after == null ? 0 : after);
                    case PAUSES -> listing.pausedLanes();
                    case STATS ->
                        watches
                                ? listing.lanes(client).watch()
                                : listing.lanes(client).once();
                };
                if (delivers) {
                    pauses.look();
                }
                return exit.code();
            }
        }
    }

    private boolean retriesOrAbandons() {
        return action == Action.RETRY || action == Action.ABANDON;
    }

    private void checkSelection() {
        List<WriteState> states = selection.states();
        boolean selects = action == Action.LIST || retriesOrAbandons();
        if (!keys.isEmpty() && !selects && action != Action.RECORD) {
            throw new UsageException(action + " takes no keys; "
                    + (action == Action.RESUME ? "it delivers all that is unfinished" : "outbox list does"));
        } else if (!states.isEmpty() && (!selects || !keys.isEmpty())) {
            throw new UsageException("--state is for list, retry and abandon without keys");
        } else if (selection.identity != null && (!keys.isEmpty() || action == Action.RESUME)) {
            throw new UsageException("--of-identity does not go with keys or with resume; leave it out");
        } else if (keys.isEmpty() && action == Action.RECORD) {
            throw new UsageException("name the keys to record; outbox list --state parked shows them");
        } else if (keys.isEmpty() && retriesOrAbandons()) {
            List<WriteState> fitting = action == Action.RETRY ? RETRIABLE : ABANDONABLE;
            if (states.isEmpty() || !fitting.containsAll(states)) {
                throw new UsageException("name the keys to " + action
                        + ", which outbox list shows, or give --state with some of " + Selection.names(fitting));
            }
        }
    }

    private void checkOptions() {
        if (action == Action.RECORD && ran == didNotRun) {
            throw new UsageException("record needs either --ran or --did-not-run");
        } else if (action != Action.RECORD && (ran || didNotRun)) {
            throw new UsageException("--ran and --did-not-run are for record");
        } else if (after != null && (action != Action.RESULTS || after < 0)) {
            throw new UsageException("--after is for results, and takes 0 or the position of a result");
        } else if (selection.includesUndecided && action != Action.RETRY) {
            throw new UsageException("--include-undecided is for retry");
        } else if (forgetsInputs && action != Action.RESUME) {
            throw new UsageException("--forget-inputs is for resume");
        } else if (watches && action != Action.STATS) {
            throw new UsageException("--watch is for stats");
        } else if (format.isGiven() && (retriesOrAbandons() || action == Action.RECORD || action == Action.RESUME)) {
            throw new UsageException("--format is for list, results, pauses and stats");
        }
    }

    private Optional<Author> signer() {
        if (sign == null) {
            // For the other actions, a signer changes which writes are selected, and so has to be named.
            return action == Action.RESUME
                    ? SignOptions.ofProfile(terminal).map(options -> options.author(terminal, network::network))
                    : Optional.empty();
        }
        boolean mayMeanFilter = keys.isEmpty() && action != Action.RESUME;
        Author author;
        try {
            author = sign.author(terminal, network::network);
        } catch (UsageException e) {
            throw mayMeanFilter ? new UsageException(e.getMessage() + ". " + SIGNER_ONLY) : e;
        }
        if (retriesOrAbandons() && !selection.includes(author.id())) {
            throw new UsageException("--identity cannot sign for another --of-identity; leave one of them out");
        } else if (mayMeanFilter && !retriesOrAbandons() && selection.identity == null) {
            terminal.warn(SIGNER_ONLY);
        }
        return Optional.of(author);
    }

    /** Whoever names a signer does not mean to change the writes of others. */
    private WriteFilter bulk(Optional<Author> signer) {
        return signer.map(author -> selection.filter().withIdentity(author.id()))
                .orElseGet(selection::filter);
    }

    private BulkResult retryAll(Outbox outbox, WriteFilter filter) {
        BulkResult counts = outbox.retryAll(filter);
        if (counts.skipped() > 0 && !selection.includesUndecided) {
            terminal.warn(
                    "writes that may have run are skipped; settle them with outbox record, or risk a repeat with --include-undecided");
        }
        return counts;
    }

    private Exit verdict(WriteStatus status) {
        Exit exit = StatusJson.exit(status);
        if (action == Action.ABANDON && exit != Exit.PENDING) {
            return status.state() == WriteState.COMMITTED ? Exit.FAILED : Exit.DONE;
        }
        return retriesOrAbandons() ? exit : Exit.DONE;
    }
}
