package org.evo4j.outbox;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Identifier;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;

/** What the outbox knew of one write at one moment. Immutable. */
public final class WriteStatus {
    private final Row row;

    WriteStatus(Row row) {
        this.row = row;
    }

    /** Returns the key that it was submitted under. */
    public String key() {
        return row.key();
    }

    /** Returns where it stands. */
    public WriteState state() {
        return row.phase().state();
    }

    /**
     * Returns the identity that signs it.
     *
     * @since 0.2.0
     */
    public Identifier identityId() {
        return row.intent().lane().ownerId();
    }

    /**
     * Returns what it does, such as {@code documentCreate}, or {@code unknown} if what is stored of it cannot be read.
     *
     * @since 0.2.0
     */
    public String operation() {
        if (row.damage().isPresent()) {
            return "unknown";
        }
        return row.kind().operation();
    }

    /**
     * Returns the contract that it writes to. A contract create's is given only once it is committed.
     *
     * @since 0.2.0
     */
    public Optional<Identifier> contractId() {
        return row.intent()
                .lane()
                .contractId()
                .or(() -> row.shownVersion()
                        .filter(any -> row.phase() == Phase.COMMITTED)
                        .map(Kinds::key)
                        .filter(StateKey::isInAContract)
                        .map(StateKey::contractId));
    }

    /**
     * Returns the name of its document's type, unless it writes a contract.
     *
     * @since 0.2.0
     */
    public Optional<String> documentType() {
        return Optional.of(row.intent().typeName()).filter(name -> !name.isEmpty());
    }

    /**
     * Returns the place of this result among all of the outbox's, for {@link Outbox#resultsAfter}. There is none while it is pending.
     *
     * @since 0.2.0
     */
    public OptionalLong position() {
        return row.position() == 0 ? OptionalLong.empty() : OptionalLong.of(row.position());
    }

    /**
     * Returns in words what nodes said of its hash when it was parked. It is their word, not proof.
     *
     * @since 0.2.0
     */
    public Optional<String> nodeReports() {
        return row.progress().reports();
    }

    boolean mayHaveRun() {
        return Decisions.isUndecided(row);
    }

    /** Returns the outcome. There is none while it is pending, or if it ended before it was signed. */
    public Optional<Outcome> outcome() {
        Progress progress = row.progress();
        return state().isPending()
                ? Optional.empty()
                : row.shownVersion().flatMap(signed -> switch (row.phase()) {
                    case COMMITTED -> Optional.of(new Outcome.Committed(signed, progress.height(), progress.receipt()));
                    case REFUSED, REJECTED ->
                        progress.error()
                                .map(error -> new Outcome.Rejected(signed, error, row.phase() == Phase.REJECTED));
                    case STUCK, UNCLOSED, DISMISSED ->
                        Optional.of(
                                new Outcome.Pending(signed, progress.problem().orElse("stuck")));
                    default -> progress.finding().map(finding -> finding.unsuccessful(signed, progress.error()));
                });
    }

    /** Returns the id of its document. A create's is given only once it is committed, since until then it can change. */
    public Optional<Identifier> documentId() {
        return row.settledDocumentId();
    }

    /** Returns every version that was signed, oldest first. At most one takes effect. */
    public List<SignedTransition> transitions() {
        return row.versions();
    }

    /** Returns the error that nodes reported, or would have if it had been sent. */
    public Optional<ConsensusError> error() {
        return row.progress().error();
    }

    /** Returns in words why it is parked, failed or held up. */
    public Optional<String> problem() {
        return row.progress().problem().or(row::damage).or(() -> error().map(ConsensusError::message));
    }

    /** Returns when it was submitted. */
    public Instant submittedAt() {
        return row.submittedAt();
    }

    /**
     * Returns its members in JSON, as {@code evo4j outbox list} prints them.
     *
     * @since 0.2.0
     */
    @JsonValue
    public Map<String, Object> toMap() {
        Optional<Outcome> outcome = outcome();
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("key", key());
        map.put("outcome", state().isPending() || state() == WriteState.PARKED ? "pending" : "failed");
        outcome.map(Outcome::toMap).ifPresent(map::putAll);
        // Until a create commits, its id can change.
        map.remove("documentId");
        documentId().ifPresent(id -> map.put("documentId", id));
        if (!transitions().isEmpty()) {
            map.putIfAbsent("hash", row.latest().hash().toHex());
        }
        map.put("state", state().label());
        // Only a person's word commits a write at no height, and that must not pass for a proved result.
        boolean proved = outcome.orElse(null) instanceof Outcome.Committed committed && committed.height() > 0;
        if (!proved) {
            error().ifPresent(error -> map.put("code", error.code()));
            problem().ifPresent(problem -> map.put("message", problem));
        }
        PlatformAddress.ofAuthor(identityId())
                .ifPresentOrElse(
                        address -> map.put("address", address.toString()), () -> map.put("identityId", identityId()));
        map.put("operation", operation());
        contractId().ifPresent(id -> map.put("contractId", id));
        documentType().ifPresent(name -> map.put("documentType", name));
        position().ifPresent(position -> map.put("position", position));
        nodeReports().ifPresent(reports -> map.put("nodeReports", reports));
        map.put("submittedAt", submittedAt().toString());
        return Collections.unmodifiableMap(map);
    }

    @Override
    public String toString() {
        return "'" + Json.printable(key()) + "' is " + state()
                + problem().map(problem -> ": " + problem).orElse("");
    }
}
