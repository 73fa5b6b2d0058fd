package org.evo4j.cli.outbox;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.option.CostOptions;
import org.evo4j.cli.option.ReceiptsOption;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.option.TypeOptions;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.IdentityKey;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.PrivateKeySigner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j send}. */
@Command(
        description = {
            "Write any number of documents, each exactly once.",
            "After a crash, run it again with the same input: a key that was done before gives its earlier result."
        },
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  evo4j send notes.csv    # with a header such as key,message, and a profile",
            "  evo4j send --network devnet.json --contract $CONTRACT --type note \\",
            "      --identity $ID --key-file key.wif --outbox outbox.db <<'END'",
            "  {\"key\":\"a\",\"data\":{\"message\":\"hello\"}}",
            "  {\"key\":\"a-2\",\"op\":\"replace\",\"of\":\"a\",\"data\":{\"message\":\"bye\"}}",
            "  {\"key\":\"b\",\"op\":\"delete\",\"id\":\"<a document's id>\"}",
            "  END"
        })
public final class SendCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "0..1", paramLabel = "INPUT", description = Input.HELP)
    @Nullable
    Path input;

    @Mixin
    TypeOptions at;

    @Mixin
    SignOptions sign;

    @Mixin
    DeliveryOptions delivering;

    @Mixin
    CostOptions costs;

    @Mixin
    ReceiptsOption receipts;

    @Option(
            names = "--sole-writer",
            description =
                    "Declare that only this outbox writes as the identity, so that fewer failures are undecidable.")
    boolean soleWriter;

    public SendCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        WriteOptions options = costs.applyTo(sign.writeOptions());
        Author author = sign.author(terminal, at::network);
        receipts.requireWritable();
        try (Input lines = new Input(terminal, input);
                PlatformClient client = receipts.applyTo(at.client(terminal)).build()) {
            lines.countIfStopped();
            DocumentType type = at.fetch(client);
            requireKeyOf(client, author);
            try (Delivery delivery = delivering.openForInput(
                    terminal, at.networkOptions(), client, List.of(author), soleWriter ? List.of(author) : List.of())) {
                Function<Line, Request> parser = line -> Request.parse(line.object(), type, author.id(), options);
                return delivery.feed(lines, Request.columns(type), parser, status -> print(status, delivery))
                        .code();
            }
        }
    }

    private void print(WriteStatus status, Delivery delivery) {
        receipts.keep(status, terminal);
        delivery.print(status);
    }

    /** A mistyped identity or the wrong key file would otherwise take up every line's key with a write that cannot run. */
    private static void requireKeyOf(PlatformClient client, Author author) {
        List<Bytes> keys =
                client.identityKeys(author.id()).stream().map(IdentityKey::data).toList();
        if (keys.isEmpty()) {
            throw new Evo4jException("there is no identity " + author.id() + " on " + client.network());
        }
        if (author.signer() instanceof PrivateKeySigner signer
                && !keys.contains(signer.publicKey())
                && !keys.contains(signer.publicKeyHash())) {
            throw new Evo4jException("the private key belongs to none of the keys of identity " + author.id());
        }
        if (author.signer() instanceof KeyRing) {
            AuthorKeys.require(client, author, KeyRule.weakest());
        }
    }
}
