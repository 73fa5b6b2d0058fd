package org.evo4j.cli.outbox;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.output.Field;
import org.evo4j.cli.output.FormatOption;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.CancelledException;
import org.evo4j.client.PlatformClient;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.outbox.LaneStats;

/** {@code outbox stats}: each lane's depth, rate, balance and pause. */
final class LaneReport {
    private static final List<Field> COLUMNS = Field.named(
            "identityId",
            "address",
            "contractId",
            "queued",
            "inFlight",
            "parked",
            "committedLastMinute",
            "balance",
            "pauseReason",
            "pauseDetail");
    private static final Duration REPEAT_EVERY = Duration.ofSeconds(2);

    /** Each balance costs a request, and nodes limit those. */
    private static final Duration BALANCES_EVERY = Duration.ofSeconds(30);

    private final Terminal terminal;
    private final PlatformClient client;
    private final FormatOption format;
    private final Supplier<Stream<LaneStats>> lanes;
    private final Map<Identifier, Optional<Long>> balances = new HashMap<>();
    private long balancesAt = System.nanoTime();
    private boolean unreachable;

    LaneReport(Terminal terminal, PlatformClient client, FormatOption format, Supplier<Stream<LaneStats>> lanes) {
        this.terminal = terminal;
        this.client = client;
        this.format = format;
        this.lanes = lanes;
    }

    Exit once() {
        format.print(terminal, COLUMNS, read().stream());
        return Exit.DONE;
    }

    /** Goes on until the command is stopped. */
    Exit watch() {
        Stream<List<Map<String, Object>>> rounds = Stream.iterate(read(), last -> {
            rest();
            return read();
        });
        try {
            if (format.isTable()) {
                rounds.forEach(this::draw);
            } else {
                format.print(
                        terminal,
                        Stream.concat(Field.named("time").stream(), COLUMNS.stream())
                                .toList(),
                        rounds.flatMap(List::stream));
            }
        } catch (CancelledException closedByCtrlC) {
            // That is how a watch ends.
        }
        return Exit.DONE;
    }

    private void draw(List<Map<String, Object>> round) {
        terminal.newPage();
        terminal.text(Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
        format.print(terminal, COLUMNS, round.stream());
    }

    private static void rest() {
        try {
            Thread.sleep(REPEAT_EVERY.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException("interrupted");
        }
    }

    private List<Map<String, Object>> read() {
        if (System.nanoTime() - balancesAt > BALANCES_EVERY.toNanos()) {
            balances.clear();
            unreachable = false;
            balancesAt = System.nanoTime();
        }
        String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
        return lanes.get().map(lane -> json(lane, time)).toList();
    }

    private Map<String, Object> json(LaneStats lane, String time) {
        Map<String, Object> json = new LinkedHashMap<>();
        PlatformAddress.ofAuthor(lane.identityId())
                .ifPresentOrElse(
                        address -> json.put("address", address.toString()),
                        () -> json.put("identityId", lane.identityId()));
        lane.contractId().ifPresent(id -> json.put("contractId", id));
        json.put("queued", lane.queued());
        json.put("inFlight", lane.inFlight());
        json.put("parked", lane.parked());
        json.put("committedLastMinute", lane.committedLastMinute());
        balances.computeIfAbsent(lane.identityId(), this::balance).ifPresent(credits -> json.put("balance", credits));
        lane.pause().ifPresent(pause -> StatusJson.addPause(json, pause));
        json.put("time", time);
        return json;
    }

    /** The counts matter most when the network is down, so they are shown without balances then. */
    private Optional<Long> balance(Identifier authorId) {
        try {
            return unreachable
                    ? Optional.empty()
                    : PlatformAddress.ofAuthor(authorId)
                            .map(address -> client.address(address).map(AddressInfo::balance))
                            .orElseGet(() ->
                                    client.balance(authorId).stream().boxed().findFirst());
        } catch (CancelledException stopped) {
            throw stopped;
        } catch (Evo4jException e) {
            unreachable = true;
            terminal.warn("balances cannot be read: " + e.getMessage());
            return Optional.empty();
        }
    }
}
