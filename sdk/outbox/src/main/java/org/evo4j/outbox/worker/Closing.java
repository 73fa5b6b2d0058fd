package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.client.WriteOptions;
import org.evo4j.kind.Intent;
import org.evo4j.kind.WriteContext;
import org.evo4j.kind.document.DocumentDeleteKind;
import org.evo4j.outbox.store.IntentCodec;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Spends an abandoned row's nonce on the delete of a document that does not exist, which nodes charge for. */
final class Closing {
    private static final Logger LOG = LoggerFactory.getLogger(Closing.class);

    /** How long a delete that nodes refused or ignored is left alone, for each version that it already has. */
    private static final long RETRY_AFTER = Duration.ofSeconds(30).toNanos();

    private final Map<Long, Long> stoppedSince = new HashMap<>();

    void close(Step step, Row abandoned) {
        String key = Row.OWN_KEY_PREFIX + "close-nonce-" + abandoned.nonce() + "-of-write-" + abandoned.seq();
        stoppedSince.keySet().removeIf(nonce -> !step.nonces.isOpen(nonce));
        List<Row> closers = step.context.store().find(List.of(key));
        if (closers.isEmpty()) {
            submit(step, key, abandoned.nonce());
        } else if (closers.get(0).phase().isWatched()) {
            long now = step.context.now();
            if (now - stoppedSince.computeIfAbsent(abandoned.nonce(), any -> now)
                    >= RETRY_AFTER * closers.get(0).versions().size()) {
                stoppedSince.remove(abandoned.nonce());
                step.context
                        .store()
                        .change(key, row -> row.phase().isWatched() ? row.with(Phase.RESIGN, Progress.NONE) : row);
            }
        }
    }

    private static void submit(Step step, String key, long nonce) {
        try {
            WriteContext context = step.session.context(WriteOptions.defaults());
            step.lane
                    .contractId()
                    .flatMap(context.state()::contract)
                    .flatMap(contract -> DocumentDeleteKind.ofNothing(contract, context))
                    .flatMap(write -> step.session.sign(
                            write, step.author().orElseThrow(), context.options(), nonce, 0, any -> false))
                    .ifPresent(signed ->
                            step.context.store().submit(Map.of(key, IntentCodec.ofSigned(Intent.CLOSER, signed))));
        } catch (RuntimeException e) {
            LOG.debug("Nonce {} stays open until another write takes it: {}", nonce, WriteFaults.describeOrThrow(e));
        }
    }
}
