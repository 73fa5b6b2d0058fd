package org.evo4j.bench;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What bin/bench runs. */
public final class Main {
    private static final List<String> ROWS = Stream.of(Operation.ROWS, Deliveries.ROWS, LoneWrites.ROWS, FirstRead.ROWS)
            .flatMap(List::stream)
            .toList();
    private static final List<String> OPTIONS = List.of("--quick", "--smoke", "--scale");

    private Main() {}

    public static void main(String[] arguments) throws Exception {
        Set<String> given = new HashSet<>(List.of(arguments));
        List<String> rows = given.contains("--scale") ? Scale.ROWS : ROWS;
        if (!Stream.concat(rows.stream(), OPTIONS.stream()).toList().containsAll(given)) {
            System.err.println("usage: bin/bench [--quick | --smoke] [--scale] [ROW...], with rows from " + rows);
            System.exit(2);
        }
        Effort effort =
                given.contains("--smoke") ? Effort.SMOKE : given.contains("--quick") ? Effort.QUICK : Effort.FULL;
        Set<String> wanted = Collections.disjoint(given, rows) ? Set.copyOf(rows) : given;
        if (given.contains("--scale")) {
            new Scale(effort, wanted).run();
            return;
        }
        Operation.ALL.stream().filter(row -> wanted.contains(row.name())).forEach(row -> row.run(effort));
        if (!Collections.disjoint(wanted, Deliveries.ROWS) || !Collections.disjoint(wanted, LoneWrites.ROWS)) {
            try (Senders senders = Senders.start(effort)) {
                new Deliveries(effort, wanted, senders).run();
                new LoneWrites(effort, wanted, senders).run();
            }
        }
        if (!Collections.disjoint(wanted, FirstRead.ROWS)) {
            FirstRead.run(effort);
        }
    }
}
