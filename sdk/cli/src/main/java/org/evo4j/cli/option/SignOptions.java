package org.evo4j.cli.option;

import java.nio.file.Path;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.KeyFile;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who signs. A key is never an argument, since other users of a machine can read those. */
public final class SignOptions {
    public static final String KEY_VARIABLE = "EVO4J_KEY";

    @Option(names = "--identity", required = true, paramLabel = "ID", description = "The identity that signs and pays.")
    Identifier identity;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "Its private key, in WIF or hex. Without this, the key is taken from " + KEY_VARIABLE + ".")
    @Nullable
    Path keyFile;

    @Option(
            names = "--key-id",
            paramLabel = "N",
            description = "Which of the identity's keys that is. Default: the one that matches.")
    @Nullable
    Long keyId;

    @Option(names = "--fee-increase", paramLabel = "PERCENT", description = "Add to the processing fee, for priority.")
    int feeIncrease;

    public Author author(Terminal terminal) {
        if (keyFile != null) {
            return new Author(identity, KeyFile.read(keyFile));
        }
        String key = terminal.variable(KEY_VARIABLE)
                .orElseThrow(
                        () -> new UsageException("give the private key with --key-file FILE or in " + KEY_VARIABLE));
        try {
            return new Author(identity, KeyFile.parse(key));
        } catch (Evo4jException e) {
            throw new Evo4jException(KEY_VARIABLE + ": " + e.getMessage(), e);
        }
    }

    public WriteOptions writeOptions() {
        return Arguments.checked(() -> {
            WriteOptions options = WriteOptions.defaults().withUserFeeIncrease(feeIncrease);
            return keyId == null ? options : options.withKeyId(keyId);
        });
    }
}
