package org.evo4j.cli.outbox;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.write.WriteJson;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.transition.SignedTransition;

/** The line that describes a write in the outbox. */
final class StatusJson {
    private StatusJson() {}

    static Map<String, Object> of(WriteStatus status) {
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
        if (status.state() != WriteState.COMMITTED) {
            status.error().ifPresent(error -> json.put("code", error.code()));
            status.problem().ifPresent(problem -> json.put("message", problem));
        }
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
