package org.evo4j.cli.outbox;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.LineSource;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.Outbox;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.jspecify.annotations.Nullable;

/** Adds up what {@code pay} would send. Keys that the outbox already has are counted apart. */
final class DryRun {
    private final Terminal terminal;
    private final PlatformClient client;
    private final Payments payments;
    private final Identifier payer;
    private final StoreOptions store;
    private final Map<String, Object> meanings = new HashMap<>();
    private long count;
    private long stored;
    private BigInteger total = BigInteger.ZERO;
    private long fees;

    DryRun(Terminal terminal, PlatformClient client, Payments payments, Identifier payer, StoreOptions store) {
        this.terminal = terminal;
        this.client = client;
        this.payments = payments;
        this.payer = payer;
        this.store = store;
    }

    Exit run(LineSource lines) {
        Exit exit;
        try (Outbox outbox = store.exists() ? store.builder(client).workers(0).open() : null) {
            exit = lines.forEach(terminal, line -> add(line, outbox));
        }
        Optional<TokenType> token = payments.token();
        long balance = token.map(type -> client.tokens().balance(type, payer))
                .orElseGet(() -> client.balance(payer).orElse(0L));
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("count", count);
        json.put("total", total);
        token.ifPresentOrElse(type -> json.put("tokenId", type.id()), () -> json.put("fees", fees));
        json.put("balance", balance);
        json.put("alreadyStored", stored);
        terminal.result(json);
        if (exit == Exit.DONE && meanings.isEmpty()) {
            terminal.warn("the input is empty");
        }
        if (total.add(BigInteger.valueOf(fees)).compareTo(BigInteger.valueOf(balance)) > 0) {
            terminal.warn("the balance does not cover them all, so the payments would pause until it is topped up");
        }
        token.ifPresent(this::warnOfState);
        return exit;
    }

    private void warnOfState(TokenType token) {
        if (!token.keepsHistory(TokenOperation.TRANSFER)) {
            terminal.warn(token + " keeps no transfer history, so paying it needs --accept-undecidable");
        }
        if (client.tokens().isPaused(token)) {
            terminal.warn(token + " is paused, so the payments would wait until it is resumed");
        }
        if (client.tokens().isFrozen(token, payer)) {
            terminal.warn("the balance is frozen, so the payments would wait until that ends");
        }
    }

    private Exit add(Line line, @Nullable Outbox outbox) {
        Payment payment = payments.parse(line);
        if (outbox != null && outbox.status(payment.key()).isPresent()) {
            new PaymentWrites(terminal, client, outbox, payments, payer, WriteOptions.defaults()).requireStored(line);
            stored += meanings.putIfAbsent(payment.key(), payment) == null ? 1 : 0;
            return Exit.DONE;
        }
        Payments.Resolved resolved = payments.resolve(payment);
        long credits = Kinds.of(resolved.request()).cost(resolved.request(), payer);
        if (isFirst(payment.key(), resolved)) {
            count++;
            total = total.add(BigInteger.valueOf(resolved.amount()));
            fees += payments.token().isPresent() ? 0 : credits - resolved.amount();
        }
        return Exit.DONE;
    }

    private boolean isFirst(String key, Object meaning) {
        Object earlier = meanings.putIfAbsent(key, meaning);
        if (earlier != null && !earlier.equals(meaning)) {
            throw new DecodeException("an earlier line has the same key for another payment");
        }
        return earlier == null;
    }
}
