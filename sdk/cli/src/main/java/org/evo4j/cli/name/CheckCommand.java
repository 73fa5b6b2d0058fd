package org.evo4j.cli.name;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.name.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code evo4j name check}. */
@Command(
        description = "Say whether labels are valid, and whether masternodes vote on them. It uses no network.",
        footerHeading = "%nExample:%n",
        footer = "  evo4j name check Alice shop-24")
final class CheckCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "1..*", paramLabel = "LABEL", description = "The part before .dash.")
    List<String> labels;

    CheckCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Exit exit = Exit.DONE;
        for (String label : labels) {
            exit = exit.and(check(label));
        }
        return exit.code();
    }

    private Exit check(String label) {
        Map<String, Object> json = new LinkedHashMap<>();
        boolean valid = Name.isValidLabel(label);
        json.put("label", label);
        json.put("valid", valid);
        try {
            Name name = Name.ofLabel(label);
            json.put("normalizedLabel", name.normalizedLabel());
            json.put("contested", name.isContested());
        } catch (IllegalArgumentException e) {
            json.put("reason", Name.hasSuffix(label) ? "give the label without .dash" : String.valueOf(e.getMessage()));
        }
        terminal.result(json);
        return valid ? Exit.DONE : Exit.FAILED;
    }
}
