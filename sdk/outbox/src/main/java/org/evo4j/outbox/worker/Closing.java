package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

/** Spends the nonce of an abandoned write on the delete of a document that does not exist, which nodes charge for. */
final class Closing {
    private static final Logger LOG = LoggerFactory.getLogger(Closing.class);

    /** How long nothing may be sent under an abandoned write's nonce before the write is parked. */
    private static final Duration PARK_AFTER = Duration.ofSeconds(30);

    private static final Duration RETRY_AFTER = Duration.ofSeconds(10);
    private static final int MOST_VERSIONS = 3;

    /** Since when nothing has been sent under each nonce that should close. */
    private final Map<Long, Long> idleSince = new HashMap<>();

    /** Parks the abandoned writes whose nonce nothing is closing, so that an abandon always ends. */
    void parkUnclosed(Step step) {
        List<Long> idle = wanted(step)
                .filter(nonce -> step.sending().stream().noneMatch(row -> row.nonce() == nonce))
                .toList();
        idleSince.keySet().retainAll(idle);
        idle.forEach(nonce -> idleSince.putIfAbsent(nonce, step.context.now()));
        for (long nonce : step.load.watched(Phase.ABANDONING)) {
            List<Row> rows = idle.contains(nonce) ? step.queries.under(nonce, Phase.ABANDONING) : List.of();
            rows.forEach(row -> row.live().forEach(step.session::endHold));
            if (isIdleFor(step, nonce, PARK_AFTER)) {
                step.save(rows.stream().map(Conclusions::unclosed).toList());
            }
        }
    }

    /** Closes those of these free nonces that abandoned writes have. */
    void close(Step step, Collection<Long> free) {
        for (long nonce : wanted(step).filter(free::contains).toList()) {
            Stream.of(Phase.UNCLOSED, Phase.ABANDONING)
                    .flatMap(phase -> step.queries.under(nonce, phase).stream())
                    .findFirst()
                    .ifPresent(row -> close(step, row));
        }
    }

    private void close(Step step, Row abandoned) {
        String key = Row.OWN_KEY_PREFIX + "close-nonce-" + abandoned.nonce() + "-of-write-" + abandoned.seq();
        List<Row> closers = step.context.store().find(List.of(key));
        if (closers.isEmpty()) {
            submit(step, key, abandoned.nonce());
        } else if (closers.get(0).phase() == Phase.REFUSED || closers.get(0).phase() == Phase.STUCK) {
            Row closer = closers.get(0);
            // After the first few tries, each waits longer than the last.
            int waits = Math.max(1, 30 * (closer.versions().size() - MOST_VERSIONS + 1));
            if (isIdleFor(step, closer.nonce(), RETRY_AFTER.multipliedBy(waits))) {
                step.save(List.of(closer.with(Phase.RESIGN, Progress.NONE)));
                idleSince.remove(closer.nonce());
            }
        }
    }

    private boolean isIdleFor(Step step, long nonce, Duration duration) {
        return step.context
                        .since(idleSince.getOrDefault(nonce, step.context.now()))
                        .compareTo(duration)
                >= 0;
    }

    private static Stream<Long> wanted(Step step) {
        return Stream.of(Phase.ABANDONING, Phase.UNCLOSED)
                .flatMap(phase -> step.load.watched(phase).stream())
                .filter(step.nonces::isOpen)
                .distinct();
    }

    private static void submit(Step step, String key, long nonce) {
        try {
            WriteContext context = step.session.context(WriteOptions.defaults());
            step.lane
                    .contractId()
                    .flatMap(context.state()::contract)
                    .flatMap(contract -> DocumentDeleteKind.ofNothing(contract, context))
                    .flatMap(
                            write -> step.session.sign(write, step.author(), context.options(), nonce, 0, any -> false))
                    .ifPresent(signed ->
                            step.context.store().submit(Map.of(key, IntentCodec.ofSigned(Intent.CLOSER, signed))));
        } catch (RuntimeException e) {
            LOG.debug(
                    "Nonce {} stays open until another write takes it: {}",
                    nonce,
                    WriteFaults.describeOrThrow(e, step.nonces.protocol()));
        }
    }
}
