package org.evo4j.cli.outbox;

import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;

/** The lines that describe an outbox's writes. */
final class StatusJson {
    private StatusJson() {}

    static Map<String, Object> of(WriteStatus status, PauseWatch pauses) {
        Map<String, Object> json = listed(status, pauses);
        json.remove("submittedAt");
        return json;
    }

    /** The same with the time of submission, for a listing. */
    static Map<String, Object> listed(WriteStatus status, PauseWatch pauses) {
        Map<String, Object> json = new LinkedHashMap<>(status.toMap());
        pauses.of(status).ifPresent(pause -> {
            json.put("pauseReason", pause.reason().label());
            json.put("pauseDetail", pause.detail());
        });
        return json;
    }

    static Exit exit(WriteStatus status) {
        return status.outcome()
                .map(Exit::of)
                .orElse(status.state().isPending() || status.state() == WriteState.PARKED ? Exit.PENDING : Exit.FAILED);
    }
}
