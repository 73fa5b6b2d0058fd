package org.evo4j.cli.outbox;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.write.WriteJson;
import org.evo4j.client.Outcome;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.transition.SignedTransition;

/** The lines that describe an outbox's writes. */
final class StatusJson {
    private StatusJson() {}

    static Map<String, Object> of(WriteStatus status, PauseWatch pauses) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("key", status.key());
        json.put("outcome", exit(status) == Exit.PENDING ? "pending" : "failed");
        status.outcome().map(WriteJson::outcome).ifPresent(json::putAll);
        // Until a create commits, its id can change.
        json.remove("documentId");
        status.documentId().ifPresent(id -> json.put("documentId", id));
        List<SignedTransition> versions = status.transitions();
        if (!versions.isEmpty()) {
            json.putIfAbsent("hash", versions.get(versions.size() - 1).hash().toHex());
        }
        json.put("state", label(status.state()));
        // Only a person's word commits a write at no height, and the line must not pass for a proved one.
        boolean proved = status.outcome().orElse(null) instanceof Outcome.Committed committed && committed.height() > 0;
        if (!proved) {
            status.error().ifPresent(error -> json.put("code", error.code()));
            status.problem().ifPresent(problem -> json.put("message", problem));
        }
        json.put("identityId", status.identityId());
        json.put("operation", status.operation());
        status.contractId().ifPresent(id -> json.put("contractId", id));
        status.documentType().ifPresent(name -> json.put("documentType", name));
        status.position().ifPresent(position -> json.put("position", position));
        status.nodeReports().ifPresent(reports -> json.put("nodeReports", reports));
        pauses.of(status).ifPresent(pause -> {
            json.put("pauseReason", pause.reason().label());
            json.put("pauseDetail", pause.detail());
        });
        return json;
    }

    /** The line of {@code outbox}, which also says when the write was submitted. */
    static Map<String, Object> listed(WriteStatus status, PauseWatch pauses) {
        Map<String, Object> json = of(status, pauses);
        json.put("submittedAt", status.submittedAt().toString());
        return json;
    }

    static Exit exit(WriteStatus status) {
        return status.outcome()
                .map(Exit::of)
                .orElse(status.state().isPending() || status.state() == WriteState.PARKED ? Exit.PENDING : Exit.FAILED);
    }

    static String label(WriteState state) {
        return state.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
