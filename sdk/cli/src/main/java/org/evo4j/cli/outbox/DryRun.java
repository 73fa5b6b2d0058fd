package org.evo4j.cli.outbox;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.Outbox;
import org.jspecify.annotations.Nullable;

/** Adds up what {@code pay} would send. Keys that the outbox already has are counted apart. */
final class DryRun {
    private final Terminal terminal;
    private final PlatformClient client;
    private final Identifier payer;
    private final StoreOptions store;
    private final Map<String, Payment> payments = new HashMap<>();
    private long count;
    private long stored;
    private BigInteger total = BigInteger.ZERO;
    private long fees;

    DryRun(Terminal terminal, PlatformClient client, Identifier payer, StoreOptions store) {
        this.terminal = terminal;
        this.client = client;
        this.payer = payer;
        this.store = store;
    }

    Exit run(Lines lines, Function<Line, Payment> parser) {
        Exit exit;
        try (Outbox outbox = store.exists() ? store.builder(client).workers(0).open() : null) {
            exit = lines.forEach(terminal, line -> add(parser.apply(line), outbox));
        }
        long balance = client.balance(payer).orElse(0L);
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("count", count);
        json.put("total", total);
        json.put("fees", fees);
        json.put("balance", balance);
        json.put("alreadyStored", stored);
        terminal.result(json);
        if (total.add(BigInteger.valueOf(fees)).compareTo(BigInteger.valueOf(balance)) > 0) {
            terminal.warn("the balance does not cover them all, so the payments would pause until it is topped up");
        }
        return exit;
    }

    private Exit add(Payment payment, @Nullable Outbox outbox) {
        long cost = Kinds.of(payment.request()).cost(payment.request(), payer);
        Payment earlier = payments.putIfAbsent(payment.key(), payment);
        if (earlier != null && !earlier.equals(payment)) {
            throw new DecodeException("an earlier line has the same key for another payment");
        } else if (earlier == null
                && outbox != null
                && outbox.status(payment.key()).isPresent()) {
            stored++;
        } else if (earlier == null) {
            count++;
            total = total.add(BigInteger.valueOf(payment.credits()));
            fees += cost - payment.credits();
        }
        return Exit.DONE;
    }
}
