package org.evo4j.cli.read;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.option.TypeOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.PlatformClient;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.Identity;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j decode}. */
@Command(
        description = "Show serialized bytes as JSON.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  evo4j decode transition < signed.jsonl",
            "  evo4j decode document --contract contract.json --type note < documents.hex"
        })
public final class DecodeCommand implements Callable<Integer> {
    enum Kind {
        TRANSITION,
        CONTRACT,
        DOCUMENT,
        ERROR,
        IDENTITY;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Terminal terminal;

    @Parameters(index = "0", paramLabel = "KIND", description = "transition, contract, document, error or identity.")
    Kind kind;

    @Parameters(
            index = "1..*",
            paramLabel = "BYTES",
            description = "Hex or base64. Default: a line each on standard input.")
    List<String> values = new ArrayList<>();

    @Option(
            names = "--contract",
            paramLabel = "FILE|ID",
            description = "For a document: its contract in JSON, hex or base64, or an id with --network.")
    @Nullable
    String contract;

    @Option(names = "--type", paramLabel = "NAME", description = "For a document: its type.")
    @Nullable
    String type;

    @Option(names = "--network", paramLabel = "N", description = "Where to fetch a contract that is given by id.")
    @Nullable
    String network;

    @Option(
            names = "--protocol",
            paramLabel = "V",
            description = "Refuse documents in a later format than this protocol's. Default: the newest.")
    int protocol = ProtocolVersion.LATEST.number();

    public DecodeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Function<byte[], Map<String, Object>> decoder = decoder();
        Function<Line, Exit> step = line -> {
            try {
                terminal.result(decoder.apply(line.bytes()));
            } catch (Evo4jException e) {
                throw kind != Kind.ERROR && isAnId(line.text())
                        ? new DecodeException("that is an id or a hash, not the bytes of the " + kind + fetching(), e)
                        : e;
            }
            return Exit.DONE;
        };
        if (values.isEmpty() || values.equals(List.of("-"))) {
            return Lines.input(terminal, null).forEach(terminal, step).code();
        }
        Exit exit = Exit.DONE;
        for (int i = 0; i < values.size(); i++) {
            exit = exit.and(Lines.attempt(terminal, Line.of(i + 1L, values.get(i)), step));
        }
        return exit.code();
    }

    private static boolean isAnId(String text) {
        return text.matches("[\"']?([1-9A-HJ-NP-Za-km-z]{42,44}|\\p{XDigit}{64})[\"']?");
    }

    private String fetching() {
        return switch (kind) {
            case CONTRACT -> "; fetch it with evo4j contract get --network N --contract ID";
            case IDENTITY -> "; fetch it with evo4j identity get --network N ID";
            case DOCUMENT -> "; find it with evo4j query";
            default -> "; give the line that prepare printed";
        };
    }

    private Function<byte[], Map<String, Object>> decoder() {
        ProtocolVersion version = Arguments.checked(() -> ProtocolVersion.of(protocol));
        if (kind != Kind.DOCUMENT && (contract != null || type != null)) {
            throw new UsageException("--contract and --type are for decode document only");
        }
        return switch (kind) {
            case TRANSITION -> bytes -> SignedTransition.fromBytes(bytes).toMap();
            case CONTRACT -> bytes -> DataContract.fromBytes(bytes).toMap();
            case ERROR -> bytes -> ConsensusError.fromBytes(bytes).toMap();
            case IDENTITY -> bytes -> Identity.fromBytes(bytes).toMap();
            case DOCUMENT -> {
                DocumentType documentType = documentType();
                yield bytes -> document(documentType, bytes, version).toMap();
            }
        };
    }

    private static Document document(DocumentType type, byte[] bytes, ProtocolVersion version) {
        Document document = Document.fromBytes(type, bytes);
        if (document.format() > version.documentFormat()) {
            throw new DecodeException("document " + document.id() + " is in format " + document.format()
                    + ", which protocol " + version + " does not have");
        }
        return document;
    }

    private DocumentType documentType() {
        if (contract == null || type == null) {
            throw new UsageException("decode document needs --contract FILE and --type NAME");
        }
        if (Files.exists(Path.of(contract)) || !contract.matches("[1-9A-HJ-NP-Za-km-z]{32,44}")) {
            return ContractFile.readStoredType(Path.of(contract), type, terminal::warn);
        }
        if (network == null) {
            throw new UsageException("a contract that is given by id needs --network, to fetch it from");
        }
        try (PlatformClient client = PlatformClient.connect(NetworkFile.resolve(network))) {
            return TypeOptions.contract(client, Identifier.parse(contract)).documentType(type);
        }
    }
}
