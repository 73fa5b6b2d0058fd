package org.evo4j.plan;

import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;

/** Checks how many regular expressions a whole contract holds, and how long they are. */
final class PatternBudget {
    private static final int MAX_COUNT = 32;
    private static final int MAX_LENGTH = 256;
    private static final int MAX_TOTAL_LENGTH = 4_096;

    private final Findings findings;
    private long count;
    private long totalLength;

    private PatternBudget(Findings findings) {
        this.findings = findings;
    }

    static void check(DataContract contract, Findings findings) {
        PatternBudget budget = new PatternBudget(findings);
        int types = contract.documentSchemas().size();
        contract.documentSchemas().forEach((name, schema) -> budget.add(schema, Schemas.typePath(name), 1));
        // Nodes compile the definitions anew for each type.
        contract.definitions().forEach((name, schema) -> budget.add(schema, Schemas.definitionPath(name), types));
        if (budget.count > MAX_COUNT || budget.totalLength > MAX_TOTAL_LENGTH) {
            budget.report(
                    "/documentSchemas",
                    "a contract holds at most " + MAX_COUNT + " patterns, of " + MAX_TOTAL_LENGTH + " bytes together");
        }
    }

    private void add(Value value, String path, int times) {
        value.asList().forEach(item -> add(item, path, times));
        value.asMap().forEach((key, member) -> {
            if (member instanceof Value.Text pattern && (key.equals("pattern") || key.equals("regexPattern"))) {
                int length = Schemas.utf8Length(pattern.value());
                count += times;
                totalLength += (long) times * length;
                if (length > MAX_LENGTH && key.equals("pattern")) {
                    report(path + "/pattern", "a pattern takes at most " + MAX_LENGTH + " bytes");
                }
            }
            add(member, Pointers.child(path, key), times);
        });
    }

    private void report(String path, String limit) {
        if (findings.protocol.schemaGeneration() >= 4) {
            findings.error(path, limit);
        } else {
            findings.warn(path, limit + " from protocol 15, and newer nodes may refuse more even before");
        }
    }
}
