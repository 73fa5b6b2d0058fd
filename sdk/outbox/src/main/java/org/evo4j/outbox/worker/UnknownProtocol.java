package org.evo4j.outbox.worker;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.ProtocolVersion;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Row;

/** Remembers which operations have been seen to work on a protocol that this release does not know. The others are tried one write at a time. */
public final class UnknownProtocol {
    private final Set<List<Object>> working = ConcurrentHashMap.newKeySet();

    /** Bytes that came signed are their signer's concern. */
    boolean isUntried(Row row, ProtocolVersion protocol) {
        return protocol.isUnknown()
                && !row.intent().isSigned()
                && !working.contains(List.of(protocol, row.intent().kind()));
    }

    /** {@code protocol} is that of a block before the write ran. */
    void committed(Row row, ProtocolVersion protocol) {
        if (protocol.isUnknown()) {
            working.add(List.of(protocol, row.intent().kind()));
        }
    }

    static LanePaused pause(ProtocolVersion protocol, String cause) {
        return new LanePaused(
                LanePause.Reason.UPGRADE_NEEDED,
                "the network runs protocol " + protocol + ", this release knows up to " + ProtocolVersion.LATEST
                        + ", and " + cause + "; upgrade evo4j");
    }
}
