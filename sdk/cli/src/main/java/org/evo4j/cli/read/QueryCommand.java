package org.evo4j.cli.read;

import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.evo4j.DecodeException;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.LimitOption;
import org.evo4j.cli.option.TypeOptions;
import org.evo4j.cli.output.FormatOption;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.query.DocumentQuery;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j query}. */
@Command(
        description = "Print every matching document, or their count, sum or average. Each answer is proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j query --network devnet.json --contract $CONTRACT --type person \\",
            "      --where '[[\"age\",\">\",17]]' --order-by '[[\"age\",\"desc\"]]' --limit 10"
        })
public final class QueryCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    TypeOptions at;

    @Option(
            names = "--where",
            paramLabel = "JSON",
            description =
                    "A list of [field, operator, value]. Operators: == < <= > >= in between startsWith contains containsAny. A time may be such as \"2026-01-31\" or \"2026-01-31T12:00:00Z\".")
    String where = "[]";

    @Option(names = "--order-by", paramLabel = "JSON", description = "A list of [field, \"asc\" or \"desc\"].")
    String order = "[]";

    @Mixin
    LimitOption limit;

    @Mixin
    TotalOptions totals;

    @Mixin
    FormatOption format;

    public QueryCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Value clauses = json("--where", where);
        Value fields = json("--order-by", order);
        OptionalInt most = limit.value();
        boolean wantsTotals = totals.isGiven();
        try (PlatformClient client = at.client(terminal).build()) {
            DocumentType type = at.fetch(client);
            DocumentQuery query = DocumentQuery.of(type)
                    .whereJson(Arguments.checked(() -> DocumentFields.withTimes(type, clauses)))
                    .orderByJson(fields);
            DocumentQuery limited = most.isEmpty() ? query : query.limit(most.getAsInt());
            if (wantsTotals) {
                format.print(terminal, totals.columns(), totals.read(client, limited).stream());
            } else {
                format.print(
                        terminal, DocumentFields.of(type), client.query(limited).map(Document::toMap));
            }
        }
        return Exit.DONE.code();
    }

    private static Value json(String option, String text) {
        try {
            return Json.parse(text);
        } catch (DecodeException e) {
            throw new UsageException(option + ": " + e.getMessage());
        }
    }
}
