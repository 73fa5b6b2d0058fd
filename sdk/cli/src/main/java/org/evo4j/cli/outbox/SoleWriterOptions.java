package org.evo4j.cli.outbox;

import java.util.List;
import org.evo4j.Evo4jException;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import picocli.CommandLine.Option;

/** What a command needs to hear before it sends a payment that only its nonce can show. */
public final class SoleWriterOptions {
    @Option(
            names = "--sole-writer",
            description =
                    "Declare that only this outbox writes as the payer. Before protocol 15, a payment's outcome is known only then.")
    boolean soleWriter;

    @Option(
            names = "--accept-undecidable",
            description =
                    "Pay without that declaration, or a token that keeps no history. Each payment runs at most once, and is parked unless its block is proved.")
    boolean acceptsUndecidable;

    public void require(PlatformClient client) {
        if (!soleWriter
                && !acceptsUndecidable
                && !client.latestBlock().protocol().hasBlockProofs()) {
            throw new Evo4jException(
                    "nothing is paid: before protocol 15 only its nonce can show whether a payment ran, and that says nothing if something else"
                            + " may write as the payer; give --sole-writer if nothing but this outbox does, or else --accept-undecidable");
        }
    }

    public List<Author> declared(List<Author> authors) {
        return soleWriter ? authors : List.of();
    }

    public WriteOptions applyTo(WriteOptions options) {
        return acceptsUndecidable ? options.acceptingUndecidable() : options;
    }
}
