package org.evo4j.cli.keys;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.identity.Chain;
import org.evo4j.keys.DerivedKey;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Mnemonic;
import org.evo4j.keys.Wallet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code evo4j keys new}. */
@Command(
        description = {
            "Make the words of a new wallet, and store or print them.",
            "Whoever has the words can spend its money, and without them no one can."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j keys new --out words.txt --chain testnet")
final class NewCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(names = "--words", paramLabel = "12|24", description = "How many words. Default: 12.")
    int wordCount = 12;

    @Option(names = "--out", paramLabel = "FILE", description = "Store them in a new file that only you can read.")
    @Nullable
    Path file;

    @Option(names = "--show-secret", description = "Print them.")
    boolean showSecret;

    @Option(
            names = "--chain",
            paramLabel = "mainnet|testnet",
            description = "Also print the first address to fund, with the passphrase in "
                    + WordsOptions.PASSPHRASE_VARIABLE + " if that is set. A devnet uses testnet's.")
    @Nullable
    Chain chain;

    NewCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (file == null ? !showSecret : Set.of("", "-").contains(file.toString())) {
            throw new UsageException("give --out FILE to store the words, or --show-secret to print them");
        }
        Mnemonic mnemonic = Arguments.checked(() -> Mnemonic.generate(wordCount, new SecureRandom()));
        try {
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("wordCount", mnemonic.wordCount());
            if (chain != null) {
                addFundingAddress(json, mnemonic, chain);
            }
            // Stored before the address is printed, so that no one funds words that were lost.
            if (file != null) {
                store(mnemonic, file);
                json.put("file", file.toString());
            }
            if (showSecret) {
                json.put("mnemonic", mnemonic.revealWords());
            }
            terminal.result(json);
        } finally {
            mnemonic.wipe();
        }
        return Exit.DONE.code();
    }

    private void addFundingAddress(Map<String, Object> json, Mnemonic mnemonic, Chain chain) {
        String passphrase = WordsOptions.passphrase(terminal);
        Wallet wallet = Wallet.of(mnemonic, passphrase, chain);
        DerivedKey key = wallet.key(KeyRole.ADDRESS, 0, 0);
        wallet.wipe();
        json.put("path", key.path());
        json.put("platformAddress", key.platformAddress().toText(chain));
        if (!passphrase.isEmpty()) {
            terminal.warn("spending from the address also takes the passphrase in " + WordsOptions.PASSPHRASE_VARIABLE
                    + ", which is not stored with the words");
        }
    }

    private void store(Mnemonic mnemonic, Path file) {
        SecretFile.create(file, mnemonic.revealWords() + "\n");
        if (!SecretFile.isPrivate(file)) {
            terminal.warn("the file system did not give " + file + " the mode 600; check who can read it");
        }
        terminal.say("Keep a copy of the words in " + file + " somewhere safe. Nothing else can restore the wallet.");
    }
}
