package org.evo4j.cli.outbox;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.outbox.BulkResult;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteFilter;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;

/** Applies a person's decision to writes, and prints what became of them. */
final class Deciding {
    private final Terminal terminal;
    private final Outbox outbox;
    private final PauseWatch pauses;
    private final Function<WriteHandle, WriteStatus> result;
    private final Function<WriteStatus, Exit> verdict;

    /**
     * @param result gives a write's status after the decision, waiting for it if this process delivers
     * @param verdict says whether that status is what the person wanted
     */
    Deciding(
            Terminal terminal,
            Outbox outbox,
            PauseWatch pauses,
            Function<WriteHandle, WriteStatus> result,
            Function<WriteStatus, Exit> verdict) {
        this.terminal = terminal;
        this.outbox = outbox;
        this.pauses = pauses;
        this.result = result;
        this.verdict = verdict;
    }

    /** Prints a line for each key. All are decided before any is waited for, so that they go out together. */
    Exit each(List<String> keys, Function<String, WriteHandle> decision) {
        List<Supplier<Exit>> reports = new ArrayList<>();
        for (String key : keys) {
            try {
                Optional<WriteHandle> decided = outbox.handle(key).map(known -> decision.apply(key));
                reports.add(() -> decided.map(this::report).orElseGet(() -> refuse(key, "the outbox has no such key")));
            } catch (IllegalStateException e) {
                reports.add(() -> refuse(key, String.valueOf(e.getMessage())));
            }
        }
        Exit exit = Exit.DONE;
        for (Supplier<Exit> report : reports) {
            exit = exit.and(report.get());
        }
        return exit;
    }

    /** Prints one line of counts. */
    Exit all(WriteFilter filter, Function<WriteFilter, BulkResult> decision) {
        List<String> keys = outbox.list(filter).map(WriteStatus::key).toList();
        BulkResult counts = decision.apply(filter);
        Map<String, Long> states = new TreeMap<>();
        Exit exit = Exit.DONE;
        for (String key : keys) {
            // A key whose time is up can be forgotten meanwhile.
            Optional<WriteStatus> status = outbox.handle(key).map(result);
            status.ifPresent(known -> states.merge(known.state().label(), 1L, Long::sum));
            exit = exit.and(status.map(verdict).orElse(Exit.DONE));
        }
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("changed", counts.changed());
        json.put("skipped", counts.skipped());
        json.put("states", states);
        terminal.result(json);
        return exit;
    }

    private Exit report(WriteHandle handle) {
        WriteStatus status = result.apply(handle);
        terminal.result(StatusJson.listed(status, pauses));
        return verdict.apply(status);
    }

    private Exit refuse(String key, String problem) {
        terminal.result(new TreeMap<>(Map.of("key", key, "error", problem)).descendingMap());
        return Exit.FAILED;
    }
}
