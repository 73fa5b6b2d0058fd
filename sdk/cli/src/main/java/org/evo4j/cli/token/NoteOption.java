package org.evo4j.cli.token;

import org.evo4j.write.TokenRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --note}. */
final class NoteOption {
    @Option(names = "--note", paramLabel = "TEXT", description = "A public note, of up to 2,048 bytes.")
    @Nullable
    String text;

    TokenRequest applyTo(TokenRequest request) {
        return text == null ? request : request.withNote(text);
    }
}
