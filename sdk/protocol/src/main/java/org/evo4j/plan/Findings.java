package org.evo4j.plan;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;

/** Collects what the checks of one contract find. */
final class Findings {
    final ProtocolVersion protocol;
    private final Set<Violation> errors = new LinkedHashSet<>();
    private final Set<Violation> warnings = new LinkedHashSet<>();
    private final Set<Violation> excusable = new HashSet<>();

    Findings(ProtocolVersion protocol) {
        this.protocol = protocol;
    }

    void error(String path, String message) {
        errors.add(new Violation(path, message));
    }

    void require(boolean holds, String path, String message) {
        if (!holds) {
            error(path, message);
        }
    }

    /** Adds an error that nodes tolerate in what is already published, where it could never be mended. */
    void errorIfNew(String path, String message) {
        error(path, message);
        excusable.add(new Violation(path, message));
    }

    void warn(String path, String message) {
        warnings.add(new Violation(path, message));
    }

    /** Turns into warnings the {@link #errorIfNew} errors that the published version has too. */
    void excuse(Findings published) {
        for (Violation old : published.excusable) {
            if (errors.remove(old)) {
                warnings.add(old);
            }
        }
    }

    int errorCount() {
        return errors.size();
    }

    List<Violation> errors() {
        return List.copyOf(errors);
    }

    List<Violation> warnings() {
        return List.copyOf(warnings);
    }
}
