package org.evo4j.cli.keys;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.identity.Chain;
import org.evo4j.keys.DerivedKey;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Wallet;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code evo4j keys derive}. */
@Command(
        description = "Derive one key from a wallet's words, and print its path, public key and addresses.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j keys derive --chain testnet --role address --mnemonic-file words.txt")
final class DeriveCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(
            names = "--chain",
            required = true,
            paramLabel = "mainnet|testnet",
            description = "Whose keys and addresses. A devnet uses testnet's.")
    Chain chain;

    @Option(
            names = "--role",
            required = true,
            paramLabel = "ROLE",
            converter = RoleByLabel.class,
            description = "What the key is for: identity, address, bip44, registration, registrationHardened or topUp.")
    KeyRole role;

    @Option(names = "--account", paramLabel = "A", description = "Which account or identity. Default: 0.")
    int account;

    @Option(names = "--index", paramLabel = "I", description = "Which of its keys. Default: 0.")
    int index;

    @Option(names = "--show-secret", description = "Also print the private key, in WIF.")
    boolean showSecret;

    @Mixin
    WordsOptions words;

    DeriveCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Wallet wallet = words.wallet(terminal, chain);
        try {
            DerivedKey key = Arguments.checked(() -> wallet.key(role, account, index));
            Map<String, Object> json = new LinkedHashMap<>(key.toMap());
            if (showSecret) {
                json.put("privateKeyWif", key.revealWif());
            }
            terminal.result(json);
        } finally {
            wallet.wipe();
        }
        return Exit.DONE.code();
    }

    static final class RoleByLabel implements ITypeConverter<KeyRole> {
        @Override
        public KeyRole convert(String text) {
            return Arrays.stream(KeyRole.values())
                    .filter(role -> role.label().equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new TypeConversionException("the roles are "
                            + Arrays.stream(KeyRole.values())
                                    .map(KeyRole::label)
                                    .collect(Collectors.joining(", "))));
        }
    }
}
