package org.evo4j.cli.token;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.TokenAmounts;
import org.evo4j.cli.option.HistoryRule;
import org.evo4j.cli.option.KeyOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.outbox.AuthorKeys;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.cli.outbox.DeliveryOptions;
import org.evo4j.cli.outbox.StoredKeys;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.signing.KeyRule;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** What the commands that write a token share: one write under a key, through the outbox. */
@Command(
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  ${COMMAND-FULL-NAME} --network testnet --token TOKEN --key march \\",
            "      --identity ID --key-file key.wif --outbox outbox.db ..."
        })
abstract class WriteCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Mixin
    TokenOption token;

    @Mixin
    KeyOption key;

    @Mixin
    SignOptions sign;

    @Mixin
    DeliveryOptions delivering;

    WriteCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    /** The options for the amount, of a command that has one. */
    Optional<AmountOptions> amount() {
        return Optional.empty();
    }

    /** Makes the request. Without an {@link #amount()}, the units are 0. */
    abstract TokenRequest request(TokenType type, long units);

    @Override
    public final Integer call() {
        Author author = sign.author(terminal, network::network);
        WriteOptions options =
                amount().map(given -> given.applyTo(sign.writeOptions())).orElseGet(sign::writeOptions);
        try (PlatformClient client = network.client(terminal).build()) {
            TokenType type = token.fetch(client);
            TokenRequest sample = Arguments.checked(() -> request(type, 1));
            TokenOperation operation = sample.action().operation();
            if (amount().isPresent() && sample.group().isEmpty()) {
                HistoryRule.require(type, operation, options);
            }
            AuthorKeys.require(client, author, KeyRule.forTokens(type.contract().id(), operation));
            LongFunction<Write> write =
                    units -> Write.of(request(type, units), author.id()).withOptions(options);
            try (Delivery delivery = delivering.open(terminal, network, client, List.of(author), List.of())) {
                WriteStatus status = amount().map(given -> submit(client, delivery, type, given.text, write))
                        .orElseGet(() -> delivery.submit(key.name(), write.apply(0)));
                return delivery.print(status).code();
            }
        }
    }

    private WriteStatus submit(
            PlatformClient client, Delivery delivery, TokenType type, String amount, LongFunction<Write> write) {
        Optional<TokenAmounts> changed = delivery.outbox()
                .status(key.name())
                .map(stored -> TokenAmounts.read(client, type))
                .filter(amounts -> amounts.mayHaveChanged(amount));
        if (changed.isEmpty()) {
            return delivery.submit(key.name(), write.apply(Arguments.checked(() -> type.parse(amount))));
        }
        Supplier<Write> now = () -> write.apply(type.parse(amount));
        new StoredKeys(terminal, delivery.outbox())
                .requireSame(
                        key.name(),
                        now,
                        () -> changed.get()
                                .everyMeaning(amount)
                                .filter(units -> delivery.outbox().holds(key.name(), write.apply(units)))
                                .mapToObj(units -> "a write of " + units + " units")
                                .findFirst());
        return delivery.once(key.name(), now);
    }
}
