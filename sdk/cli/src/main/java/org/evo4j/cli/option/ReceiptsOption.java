package org.evo4j.cli.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.Outcome;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --receipts} and {@code --block-receipts}. */
public final class ReceiptsOption {
    @Option(
            names = "--receipts",
            paramLabel = "FILE",
            description = "Append the proof of each committed write, for verify.")
    @Nullable
    Path file;

    @Option(
            names = "--block-receipts",
            description =
                    "From protocol 15, prove every write by its block, with its fee. --receipts then gets paid failures too.")
    boolean ofBlocks;

    public ClientBuilder applyTo(ClientBuilder client) {
        return ofBlocks ? client.blockReceipts() : client;
    }

    /** Fails before any work is done, if the file cannot be written. */
    public void requireWritable() {
        append("");
    }

    /** Appends the receipt of a committed write, or says that it has none, and {@code whyNone}. */
    public void keep(Outcome outcome, Terminal terminal, String whyNone) {
        if (file != null && outcome instanceof Outcome.Committed committed) {
            committed
                    .receipt()
                    .ifPresentOrElse(
                            receipt -> append(receipt.toJson() + "\n"),
                            () -> terminal.warn(
                                    "no receipt for " + committed.transition().hash() + ": " + whyNone));
        } else if (ofBlocks) {
            outcome.blockReceipt().ifPresent(receipt -> append(receipt.toJson() + "\n"));
        }
    }

    public void keep(WriteStatus status, Terminal terminal) {
        status.outcome().ifPresent(outcome -> keep(outcome, terminal, "the outbox holds no proof of it"));
    }

    private void append(String text) {
        if (file != null) {
            try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
                out.write(text.getBytes(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException("cannot write the receipts", e);
            }
        }
    }
}
