package org.evo4j.cli.outbox;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.document.Timestamp;
import org.evo4j.name.Domain;
import org.evo4j.name.Name;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.token.TokenOperation;
import org.evo4j.write.WriteRequest;

/**
 * Makes the write for each line of {@code pay}. An outbox stores an identity and units, but a line may hold a name and
 * tokens, whose meaning can change between two runs. Such a line then stands for what was stored under its key.
 */
final class PaymentWrites {
    /** How far a block's time may be behind the outbox's clock, and a submission behind the reading of its name. */
    private static final Duration CLOCK_MARGIN = Duration.ofHours(1);

    private final PlatformClient client;
    private final Outbox outbox;
    private final StoredKeys stored;
    private final Payments payments;
    private final Identifier payer;
    private final WriteOptions options;

    PaymentWrites(
            Terminal terminal,
            PlatformClient client,
            Outbox outbox,
            Payments payments,
            Identifier payer,
            WriteOptions options) {
        this.client = client;
        this.outbox = outbox;
        this.stored = new StoredKeys(terminal, outbox);
        this.payments = payments;
        this.payer = payer;
        this.options = options;
    }

    Request read(Line line) {
        Payment payment = payments.parse(line);
        Supplier<Write> now = () -> write(payments.resolve(payment).request());
        Optional<WriteStatus> earlier =
                payments.mayHaveChanged(payment) ? outbox.status(payment.key()) : Optional.empty();
        if (earlier.isEmpty()) {
            return new Request(payment.key(), now.get());
        }
        stored.requireSame(payment.key(), now, () -> wasMeant(payment, earlier.get()));
        return Request.stored(payment.key());
    }

    /** Refuses a line whose key the outbox has for another payment. */
    void requireStored(Line line) {
        Request request = read(line);
        Optional.ofNullable(request.write()).ifPresent(write -> stored.requireSame(request.key(), write));
    }

    /** Says what was stored, if the line may have meant that then. */
    private Optional<String> wasMeant(Payment payment, WriteStatus earlier) {
        boolean moved = payment.name()
                .filter(name -> mayHaveMoved(name, earlier.submittedAt()))
                .isPresent();
        if (moved && earlier.transitions().isEmpty()) {
            // Until it is signed, the outbox does not tell to whom it goes.
            return Optional.of("a payment to the payee that its line named then")
                    .filter(any -> isOfThisKind(earlier));
        }
        Optional<Identifier> recipient = moved ? recipientOf(earlier) : Optional.of(payments.recipient(payment));
        return recipient.flatMap(id -> payments.everyAmount(payment.amount())
                .boxed()
                .filter(amount -> outbox.holds(payment.key(), write(payments.request(payment, id, amount))))
                .findFirst()
                .map(amount -> "a payment of " + amount + (payments.token().isPresent() ? " units" : " credits")
                        + " to " + id));
    }

    /** A name that has not moved since, and now leads to another payment, is a key that was used twice. */
    private boolean mayHaveMoved(Name name, Instant since) {
        return client.names()
                .domain(name)
                .map(Domain::document)
                .map(domain -> {
                    long created = domain.timestamp(Timestamp.CREATED_AT).orElse(0);
                    long transferred =
                            domain.timestamp(Timestamp.TRANSFERRED_AT).orElse(created);
                    return created > since.toEpochMilli()
                            || (transferred > created
                                    && transferred > since.minus(CLOCK_MARGIN).toEpochMilli());
                })
                .orElse(true);
    }

    private boolean isOfThisKind(WriteStatus earlier) {
        return earlier.identityId().equals(payer)
                && earlier.contractId()
                        .equals(payments.token().map(token -> token.contract().id()))
                && earlier.operation()
                        .equals(payments.token().isPresent() ? TokenOperation.TRANSFER.label() : "creditTransfer");
    }

    private static Optional<Identifier> recipientOf(WriteStatus status) {
        return Optional.ofNullable(status.transitions().get(0).toMap().get("recipientId"))
                .map(Identifier.class::cast);
    }

    private Write write(WriteRequest request) {
        return Write.of(request, payer).withOptions(options);
    }
}
