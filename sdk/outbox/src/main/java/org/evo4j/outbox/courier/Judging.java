package org.evo4j.outbox.courier;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.evo4j.client.delivery.Alibi;
import org.evo4j.client.delivery.Finding;
import org.evo4j.client.delivery.RecoveryTable;
import org.evo4j.client.delivery.Sighting;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/** Gets the finding on every row whose nonce has closed, from one nonce proof and one query for each document type. */
final class Judging {
    private static final int MOST_POSTPONEMENTS = 5;

    /** Whether a row committed does not depend on an alibi, and this one asks for no further read. */
    private static final Alibi COMMITS_ONLY = new Alibi(NonceState.UNUSED, nonce -> Optional.empty(), true);

    private final Step step;
    private final Map<SignedTransition, Sighting> sightings = new HashMap<>();
    private long sightedAt;
    private @Nullable NonceState after;

    Judging(Step step) {
        this.step = step;
    }

    /** Stores the commits and returns their numbers. The finding on each other row is left in its flight. */
    Set<Long> judge(List<Row> closed) {
        List<Row> rows =
                closed.stream().filter(row -> step.flight(row).finding == null).toList();
        sight(rows);
        List<Row> committed = new ArrayList<>();
        List<Row> others = new ArrayList<>();
        for (Row row : rows) {
            List<SignedTransition> shown = row.live().stream()
                    .filter(version -> decide(version, COMMITS_ONLY) == Finding.COMMITTED)
                    .toList();
            if (shown.isEmpty()) {
                others.add(row);
            } else {
                SignedTransition version = new Inquiry(step).whichRan(row, shown);
                step.engine.state().noteWritten(version);
                committed.add(row.with(
                        Phase.COMMITTED, Progress.committed(row.versions().lastIndexOf(version), sightedAt)));
            }
        }
        // Stored first, because each commit accounts for a nonce that could otherwise have removed another row's
        // document.
        step.save(committed);
        others.forEach(this::judgeUncommitted);
        return committed.stream().map(Row::seq).collect(Collectors.toSet());
    }

    private void judgeUncommitted(Row row) {
        Flight flight = step.flight(row);
        boolean alone = step.shop.soleWriters().contains(step.lane.ownerId())
                && !row.intent().kind().isSigned()
                && !step.lease.hasSignedSuccessor(row);
        Alibi alibi = new Alibi(
                flight.lastOpen == null ? row.attempt().earlier() : flight.lastOpen.value(),
                nonce -> step.lease.committedWith(nonce).map(SignedTransition::documentId),
                alone);
        Finding finding = row.live().stream()
                .filter(version -> !couldNeverRun(version, flight))
                .map(version -> decide(version, alibi))
                .reduce((first, second) -> second == Finding.UNDECIDABLE ? second : first)
                .orElse(Finding.NONCE_SPENT);
        // Nonces spent between the two reads are probably this outbox's own, and the next step will account for them.
        boolean moved = after != null && !after.equals(step.nonces.value());
        if (finding != Finding.UNDECIDABLE || !moved || ++flight.postponements > MOST_POSTPONEMENTS) {
            flight.finding = finding;
        }
    }

    /** Whether every block in which the nonce can have closed refuses this version's id. */
    private boolean couldNeverRun(SignedTransition version, Flight flight) {
        Observed<NonceState> open = flight.lastOpen;
        return open != null
                && step.isOutdated(version, step.protocol())
                && (step.isOutdated(version, open.block().protocol()) || step.nonces.height() == open.height() + 1);
    }

    private Finding decide(SignedTransition version, Alibi alibi) {
        return RecoveryTable.decide(
                version.transition(), step.nonces.value(), requireNonNull(sightings.get(version)), this::after, alibi);
    }

    private NonceState after() {
        if (after == null) {
            after = sightedAt == step.nonces.height()
                    ? step.nonces.value()
                    : step.engine.state().nonce(step.lane, step.deadline()).value();
        }
        return after;
    }

    private void sight(List<Row> rows) {
        Map<String, List<SignedTransition>> byType = new TreeMap<>();
        for (SignedTransition version :
                rows.stream().flatMap(row -> row.live().stream()).toList()) {
            if (version.transition() instanceof DocumentTransition write) {
                byType.computeIfAbsent(write.documentType(), name -> new ArrayList<>())
                        .add(version);
            } else {
                note(
                        List.of(version),
                        step.engine.state().sight(version, step.deadline()).map(List::of));
            }
        }
        byType.forEach((type, versions) -> {
            for (List<SignedTransition> page : StateReader.pages(versions)) {
                note(page, step.engine.state().sightAll(page, page.get(0).contractId(), type, step.deadline()));
            }
        });
    }

    private void note(List<SignedTransition> versions, Observed<List<Sighting>> seen) {
        sightedAt = Math.max(sightedAt, seen.height());
        for (int i = 0; i < versions.size(); i++) {
            sightings.put(versions.get(i), seen.value().get(i));
        }
    }
}
