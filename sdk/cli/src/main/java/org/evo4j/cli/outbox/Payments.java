package org.evo4j.cli.outbox;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Cell;
import org.evo4j.cli.input.Column;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.TokenAmounts;
import org.evo4j.client.PlatformClient;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Credits;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.signing.KeyRule;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.value.Value;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.TokenRequest;
import org.evo4j.write.WriteRequest;

/** Turns the lines of {@code pay} into requests, in credits or in one token. */
final class Payments {
    private final PlatformClient client;
    private final Optional<TokenType> token;
    private final Optional<TokenAmounts> amounts;
    private final Set<Identifier> known = new HashSet<>();

    /** A line as it is meant now. The amount is in credits, or in the token's units. */
    record Resolved(long amount, WriteRequest request) {}

    Payments(PlatformClient client, Optional<TokenType> token) {
        this.client = client;
        this.token = token;
        this.amounts = token.map(type -> TokenAmounts.read(client, type));
    }

    Optional<TokenType> token() {
        return token;
    }

    KeyRule keyRule() {
        return token.map(type -> KeyRule.forTokens(type.contract().id(), TokenOperation.TRANSFER))
                .orElseGet(KeyRule::forPayments);
    }

    List<Column> columns() {
        Column amount = Column.of("amount", cell -> {
            Value text = cell.asAmount();
            // Read here too, so that a refusal names its row and column.
            everyAmount(cell.text()).close();
            return text;
        });
        return Stream.of(Column.key(), Column.of("to", Cell::asText), amount, Column.of("note", Cell::asText))
                .limit(token.isPresent() ? 4 : 3)
                .toList();
    }

    Payment parse(Line line) {
        return Payment.parse(line.object(), token.isPresent());
    }

    /** Whether the line may have meant another identity or another number of units in an earlier run. */
    boolean mayHaveChanged(Payment payment) {
        return payment.name().isPresent()
                || amounts.filter(typed -> typed.mayHaveChanged(payment.amount()))
                        .isPresent();
    }

    /** The credits or units that the line may ever have meant. */
    LongStream everyAmount(String amount) {
        return amounts.map(typed -> typed.everyMeaning(amount)).orElseGet(() -> LongStream.of(Credits.parse(amount)));
    }

    Resolved resolve(Payment payment) {
        long amount = token.isPresent() ? token.get().parse(payment.amount()) : Credits.parse(payment.amount());
        WriteRequest request =
                token.isEmpty() && payment.name().isEmpty() && id(payment.to()).isEmpty()
                        ? new CreditRequest.TransferToAddresses(Map.of(address(payment.to()), amount))
                        : request(payment, recipient(payment), amount);
        return new Resolved(amount, request);
    }

    WriteRequest request(Payment payment, Identifier recipient, long amount) {
        if (token.isEmpty()) {
            return new CreditRequest.Transfer(recipient, amount);
        }
        TokenRequest transfer = TokenRequest.transfer(token.get(), recipient, amount);
        return payment.note().map(transfer::withNote).orElse(transfer);
    }

    /** A mistyped recipient is refused here, so that its line can be corrected under the same key. */
    Identifier recipient(Payment payment) {
        Identifier id = payment.name()
                .map(name -> client.names()
                        .resolve(name)
                        .orElseThrow(() -> new DecodeException("there is no name " + name + " on " + client.network()
                                + " that points to an identity")))
                .or(() -> id(payment.to()))
                .orElseThrow(() -> new DecodeException(
                        "to is no identity's id; a token is paid to one of those, or to a name such as alice.dash"));
        if (!known.contains(id) && client.identityKeys(id).isEmpty()) {
            throw new DecodeException("there is no identity " + id + " on " + client.network());
        }
        known.add(id);
        return id;
    }

    private static Optional<Identifier> id(String text) {
        try {
            return Optional.of(Identifier.parse(text));
        } catch (DecodeException noId) {
            return Optional.empty();
        }
    }

    /** Whatever is no id and no name is read as an address, whose errors say what else it is. */
    private PlatformAddress address(String text) {
        try {
            return PlatformAddress.parse(text, Chain.of(client.network()));
        } catch (DecodeException e) {
            throw new DecodeException(
                    "to is no identity's id, no name that ends with .dash, and as an address: " + e.getMessage(), e);
        }
    }
}
