package org.evo4j.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.KeyFile;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Chain;
import org.evo4j.keys.Wallet;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.PrivateKeySigner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who signs. A key is never an argument, since other users of a machine can read those. */
public final class SignOptions {
    public static final String KEY_VARIABLE = "EVO4J_KEY";

    private static final int USUAL_ACCOUNTS = 5;

    @Option(names = "--identity", required = true, paramLabel = "ID", description = "The identity that signs and pays.")
    Identifier identity;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "Its private key, in WIF or hex. Without this, the key is taken from " + KEY_VARIABLE + ".")
    @Nullable
    Path keyFile;

    @Option(
            names = "--mnemonic-file",
            paramLabel = "FILE",
            description = "Or the words of its wallet, which may also be in " + WordsOptions.MNEMONIC_VARIABLE + ".")
    @Nullable
    Path mnemonicFile;

    @Option(
            names = "--account",
            paramLabel = "A",
            description = "With words: which of the wallet's identities it is. Default: one of the first five.")
    @Nullable
    Integer account;

    @Option(
            names = "--key-id",
            paramLabel = "N",
            description = "Which of the identity's keys that is. Default: the one that matches.")
    @Nullable
    Long keyId;

    @Option(names = "--fee-increase", paramLabel = "PERCENT", description = "Add to the processing fee, for priority.")
    int feeIncrease;

    public Author author(Terminal terminal, Supplier<Network> network) {
        if (keyFile != null && mnemonicFile != null) {
            throw new UsageException("give either --key-file or --mnemonic-file");
        }
        WordsOptions words = new WordsOptions();
        words.file = mnemonicFile;
        Optional<Path> file = keyFile(terminal);
        boolean hasKey = file.isPresent()
                || (mnemonicFile == null && terminal.variable(KEY_VARIABLE).isPresent());
        return !hasKey && words.isGiven(terminal)
                ? fromWords(words.wallet(terminal, Chain.of(network.get())))
                : fromKey(terminal, file);
    }

    /** Returns the options that a profile alone gives, if it names an identity. */
    public static Optional<SignOptions> ofProfile(Terminal terminal) {
        return new Profile(terminal).value(Profile.Setting.IDENTITY).map(id -> {
            SignOptions options = new SignOptions();
            options.identity = Identifier.parse(id);
            return options;
        });
    }

    /** Any source of a key among the options outranks the environment's, and any there outranks the profile file's. */
    private Optional<Path> keyFile(Terminal terminal) {
        if (keyFile != null
                || mnemonicFile != null
                || terminal.variable(KEY_VARIABLE).isPresent()) {
            return Optional.ofNullable(keyFile);
        }
        Profile profile = new Profile(terminal);
        boolean wordsInEnvironment =
                terminal.variable(WordsOptions.MNEMONIC_VARIABLE).isPresent()
                        || profile.inEnvironment(Profile.Setting.MNEMONIC_FILE).isPresent();
        return (wordsInEnvironment
                        ? profile.inEnvironment(Profile.Setting.KEY_FILE)
                        : profile.value(Profile.Setting.KEY_FILE))
                .map(Path::of);
    }

    /** The keys are derived without the network, so that an offline prepare works too. */
    private Author fromWords(Wallet wallet) {
        try {
            IntStream accounts = account == null ? IntStream.range(0, USUAL_ACCOUNTS) : IntStream.of(account);
            return new Author(
                    identity,
                    Arguments.checked(() -> KeyRing.of(accounts.boxed()
                            .flatMap(each -> Stream.of(wallet.identitySigners(each)))
                            .toArray(PrivateKeySigner[]::new))));
        } finally {
            wallet.wipe();
        }
    }

    private Author fromKey(Terminal terminal, Optional<Path> file) {
        if (file.isPresent()) {
            return new Author(identity, KeyFile.read(file.get()));
        }
        String key = terminal.variable(KEY_VARIABLE)
                .orElseThrow(() -> new UsageException("give the private key with --key-file FILE or in " + KEY_VARIABLE
                        + ", or " + WordsOptions.HOW_TO_GIVE));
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
