package org.evo4j.cli.write;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.option.CostOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.option.TypeOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j prepare}. */
@Command(
        description = {
            "Sign writes, and send nothing. Keep the output, to retry with.",
            "Each line takes the next nonce. Nodes allow 23 or 24 unsettled ones, so for more lines pipe into broadcast, or use send. Settle one run's writes before the next run, or give --nonce."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  echo '{\"message\":\"hello\"}' | evo4j prepare create --network devnet.json \\",
            "      --contract $CONTRACT --type note --identity $ID --key-file key.wif \\",
            "      > signed.jsonl"
        })
public final class PrepareCommand implements Callable<Integer> {
    private static final Duration PIPE_PATIENCE = Duration.ofSeconds(15);

    /** What was printed may be sent at any time, so its nonce is never given to another line. */
    private static final Duration FOR_GOOD = Duration.ofDays(365);

    enum Action {
        CREATE,
        REPLACE,
        DELETE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Terminal terminal;
    private final Deque<Revision> replaced = new ArrayDeque<>();
    private @Nullable Evo4jException blocked;

    private record Revision(Identifier documentId, OptionalLong number) {}

    @Parameters(index = "0", paramLabel = "ACTION", description = "create, replace or delete.")
    Action action;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "INPUT",
            description =
                    "All of a document's properties a line, with $id for replace and delete, but for an indexOnly type. Default: standard input.")
    @Nullable
    Path input;

    @Mixin
    TypeOptions at;

    @Mixin
    SignOptions sign;

    @Mixin
    CostOptions costs;

    @Option(
            names = "--nonce",
            paramLabel = "N",
            description = "Count nonces up from this one. Default: the next free one.")
    @Nullable
    Long nonce;

    @Option(
            names = "--nonce-wait",
            paramLabel = "15s",
            description = "How long to wait for earlier lines to settle. Default: 15s into a pipe, otherwise 0s.")
    @Nullable
    Duration nonceWait;

    public PrepareCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        WriteOptions options = costs.applyTo(sign.writeOptions());
        Arguments.checked(() -> withNonce(options));
        Author author = sign.author(terminal, at::network);
        Duration patience = Objects.requireNonNullElse(
                nonceWait, terminal.outputSink() == Screens.Sink.PIPE ? PIPE_PATIENCE : Duration.ZERO);
        RetryPolicy policy = RetryPolicy.defaults();
        try (Lines lines = Lines.input(terminal, input);
                PlatformClient client = at.client(terminal)
                        .nonceHold(FOR_GOOD)
                        .nonceWait(patience)
                        .retryPolicy(policy.withTimeout(Collections.max(List.of(policy.timeout(), patience))))
                        .build()) {
            DocumentType type = at.fetch(client);
            return lines.forEach(terminal, line -> {
                        DocumentLine document = DocumentLine.of(line.object());
                        terminal.result(WriteJson.prepared(
                                unlessBlocked(() -> prepare(client, type, document, author, withNonce(options)))));
                        nonce = nonce == null ? null : nonce + 1;
                        return Exit.DONE;
                    })
                    .code();
        }
    }

    private WriteOptions withNonce(WriteOptions options) {
        return nonce == null ? options : options.withNonce(nonce);
    }

    /** A full window or a dead network would cost every further line the same wait, so they fail at once. */
    private SignedTransition unlessBlocked(Supplier<SignedTransition> step) {
        if (blocked != null) {
            throw blocked;
        }
        try {
            return step.get();
        } catch (NonceWindowFullException e) {
            blocked = new Evo4jException(
                    "the nonce window is full: nodes take at most 24 unsettled writes. Broadcast the lines above and"
                            + " wait for them first, pipe prepare into broadcast, or use evo4j send",
                    e);
        } catch (NodesUnavailableException e) {
            blocked = e;
        }
        throw blocked;
    }

    private SignedTransition prepare(
            PlatformClient client, DocumentType type, DocumentLine line, Author author, WriteOptions options) {
        if (action == Action.CREATE) {
            return client.prepareDocumentCreate(line.asNew(type, author.id()), author, options);
        }
        if (type.indexOnly()) {
            Document named = line.asValues(type, author.id());
            return action == Action.DELETE
                    ? client.prepareDocumentDelete(named, author, options)
                    : client.prepareDocumentReplace(named, author, options);
        }
        Optional<Document> stored = client.document(type, line.id());
        if (action == Action.REPLACE) {
            return replace(
                    client,
                    line.asNextOf(stored.orElseThrow(() -> new Evo4jException(absent(type, line)))),
                    author,
                    options);
        }
        if (stored.isPresent()) {
            return client.prepareDocumentDelete(stored.get(), author, options);
        }
        terminal.warn(absent(type, line) + "; sent before there is, this delete fails and still pays its fee");
        return client.prepareDocumentDelete(type, line.id(), author, options);
    }

    private SignedTransition replace(PlatformClient client, Document next, Author author, WriteOptions options) {
        Revision revision = new Revision(next.id(), next.revision());
        if (replaced.contains(revision)) {
            throw new Evo4jException(
                    "an earlier line already replaces this revision of " + next.id()
                            + ", so one of the two would fail and pay; wait for that one, or use evo4j send, which orders them");
        }
        SignedTransition signed = client.prepareDocumentReplace(next, author, options);
        replaced.addLast(revision);
        if (replaced.size() > NonceState.WINDOW) {
            replaced.removeFirst();
        }
        return signed;
    }

    private static String absent(DocumentType type, DocumentLine line) {
        return "there is no " + type.name() + " document " + line.id();
    }
}
