package org.evo4j.cli.outbox;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.cli.output.Field;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;

/** The lines that describe an outbox's writes. */
final class StatusJson {
    static final List<Field> COLUMNS = Field.named(
            "key",
            "state",
            "outcome",
            "submittedAt",
            "operation",
            "identityId",
            "address",
            "contractId",
            "documentType",
            "documentId",
            "tokenId",
            "hash",
            "height",
            "fee",
            "position",
            "code",
            "message",
            "pauseReason");

    /** Those that fit on a screen. */
    static final List<Field> FEW_COLUMNS =
            Field.named("key", "state", "submittedAt", "operation", "documentId", "pauseReason", "message");

    private StatusJson() {}

    static Map<String, Object> of(WriteStatus status, PauseWatch pauses) {
        Map<String, Object> json = listed(status, pauses);
        json.remove("submittedAt");
        return json;
    }

    /** The same with the time of submission, for a listing. */
    static Map<String, Object> listed(WriteStatus status, PauseWatch pauses) {
        Map<String, Object> json = new LinkedHashMap<>(status.toMap());
        pauses.of(status).ifPresent(pause -> addPause(json, pause));
        return json;
    }

    static void addPause(Map<String, Object> json, LanePause pause) {
        json.put("pauseReason", pause.reason().label());
        json.put("pauseDetail", pause.detail());
    }

    static Exit exit(WriteStatus status) {
        return status.outcome()
                .map(Exit::of)
                .orElse(status.state().isPending() || status.state() == WriteState.PARKED ? Exit.PENDING : Exit.FAILED);
    }
}
