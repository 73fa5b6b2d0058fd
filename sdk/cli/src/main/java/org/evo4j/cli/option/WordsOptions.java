package org.evo4j.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.identity.Chain;
import org.evo4j.keys.Mnemonic;
import org.evo4j.keys.Wallet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A wallet's words and passphrase. They are never arguments, since other users of a machine can read those. */
public final class WordsOptions {
    public static final String MNEMONIC_VARIABLE = "EVO4J_MNEMONIC";
    public static final String PASSPHRASE_VARIABLE = "EVO4J_PASSPHRASE";
    public static final String HOW_TO_GIVE = "give the words with --mnemonic-file FILE or in " + MNEMONIC_VARIABLE;

    @Option(
            names = "--mnemonic-file",
            paramLabel = "FILE",
            description = "A wallet's 12 to 24 words. Without this, they are taken from " + MNEMONIC_VARIABLE
                    + ". Their passphrase, if any, is taken from " + PASSPHRASE_VARIABLE + ".")
    @Nullable
    Path file;

    /** Whether there are words, in a file or in the environment. */
    public boolean isGiven(Terminal terminal) {
        return file(terminal).isPresent()
                || terminal.variable(MNEMONIC_VARIABLE).isPresent();
    }

    private Optional<Path> file(Terminal terminal) {
        return Optional.ofNullable(file)
                .or(() -> terminal.variable(MNEMONIC_VARIABLE).isPresent()
                        ? Optional.empty()
                        : new Profile(terminal)
                                .value(Profile.Setting.MNEMONIC_FILE)
                                .map(Path::of));
    }

    /** Reads the words. The file may be a pipe, so call this once, and wipe the wallet after use. */
    public Wallet wallet(Terminal terminal, Chain chain) {
        Mnemonic mnemonic = mnemonic(terminal);
        try {
            return Wallet.of(mnemonic, passphrase(terminal), chain);
        } finally {
            mnemonic.wipe();
        }
    }

    /** Returns the passphrase exactly, or an empty one. Any change to it would open another wallet, with no error. */
    public static String passphrase(Terminal terminal) {
        String passphrase = terminal.exactVariable(PASSPHRASE_VARIABLE);
        if (passphrase.indexOf('\uFFFD') >= 0) {
            throw new UsageException(
                    PASSPHRASE_VARIABLE + " has characters that this locale cannot hold; set LC_ALL=C.UTF-8");
        }
        if (!passphrase.equals(passphrase.strip()) || passphrase.startsWith("\uFEFF")) {
            terminal.warn(PASSPHRASE_VARIABLE
                    + " starts or ends with a space, a line break or a byte-order mark, which counts as part of it");
        }
        return passphrase;
    }

    private Mnemonic mnemonic(Terminal terminal) {
        Optional<Path> found = file(terminal);
        if (found.isPresent()) {
            return Lines.parseFile(found.get(), "mnemonic file", Mnemonic::parse);
        }
        String words = terminal.variable(MNEMONIC_VARIABLE).orElseThrow(() -> new UsageException(HOW_TO_GIVE));
        try {
            return Mnemonic.parse(words);
        } catch (Evo4jException e) {
            throw new Evo4jException(MNEMONIC_VARIABLE + ": " + e.getMessage(), e);
        }
    }
}
