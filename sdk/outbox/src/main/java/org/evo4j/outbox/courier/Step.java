package org.evo4j.outbox.courier;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.Author;
import org.evo4j.client.engine.Engine;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.state.Lane;
import org.evo4j.client.state.Observed;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.Lease;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;

/** One pass over one lane. It starts from a proved nonce state and keeps track of the rows in flight as they change. */
final class Step {
    final Workshop shop;
    final Engine engine;
    final Lane lane;
    final Lease lease;
    final Observed<NonceState> nonces;
    final List<Long> watched;
    private final Map<Long, Flight> flights;
    private final Map<Long, Row> inFlight = new LinkedHashMap<>();
    private boolean changed;

    Step(
            Workshop shop,
            Lane lane,
            Lease lease,
            Lease.Load load,
            Observed<NonceState> nonces,
            Map<Long, Flight> flights) {
        this.shop = shop;
        this.engine = shop.engine();
        this.lane = lane;
        this.lease = lease;
        this.nonces = nonces;
        this.flights = flights;
        this.watched = new ArrayList<>(load.watched());
        load.inFlight().forEach(row -> inFlight.put(row.seq(), row));
        flights.keySet().retainAll(inFlight.keySet());
    }

    List<Row> inFlight() {
        return List.copyOf(inFlight.values());
    }

    /** The rows that are being sent and could still run. */
    List<Row> sending() {
        return inFlight.values().stream()
                .filter(row -> row.phase().isSending() && isOpen(row.nonce()))
                .toList();
    }

    boolean isOpen(long nonce) {
        return nonces.value().status(nonce) == NonceState.Status.OPEN;
    }

    ProtocolVersion protocol() {
        return nonces.block().protocol();
    }

    Optional<Author> author() {
        return Optional.ofNullable(shop.authors().get(lane.ownerId()));
    }

    Flight flight(Row row) {
        return flights.compute(
                row.seq(),
                (seq, known) ->
                        known != null && known.nonce == row.nonce() ? known : new Flight(row.nonce(), shop.now()));
    }

    /** Renews the lease too, since every request takes a deadline and may take seconds. */
    CallDeadline deadline() {
        lease.renewIfDue();
        return engine.deadline(shop.policy());
    }

    Optional<DocumentType> typeOf(Row row) {
        return engine.state().typeOf(row.latest().transition(), deadline());
    }

    /** Whether a create's id was derived by another rule than this protocol's, so that nodes refuse it. */
    boolean isOutdated(SignedTransition signed, ProtocolVersion protocol) {
        return signed.transition() instanceof DocumentTransition write
                && write.action() instanceof DocumentAction.Create create
                && !write.documentId()
                        .equals(Document.deriveId(
                                write.contractId(),
                                write.documentType(),
                                write.ownerId(),
                                create.entropy(),
                                write.nonce(),
                                protocol));
    }

    /** Makes changes durable. Only then are they acted on or announced. */
    void save(List<Row> rows) {
        if (rows.isEmpty()) {
            return;
        }
        lease.save(rows, engine.state().freshness().floor());
        changed = true;
        for (Row row : rows) {
            if (row.phase().isSending()) {
                inFlight.put(row.seq(), row);
            } else {
                inFlight.remove(row.seq());
                flights.remove(row.seq());
            }
            if (row.phase() == Phase.REFUSED || row.phase() == Phase.STUCK) {
                watched.add(row.nonce());
            }
        }
        rows.forEach(shop.announcer());
    }

    boolean hasChanged() {
        return changed;
    }
}
