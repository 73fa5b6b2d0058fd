package org.evo4j.outbox;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/** One write that a simulated application wants to happen exactly once, and what the application has stored of it. */
final class Job {
    enum Route {
        /** Submitted to the outbox as a request. */
        OUTBOX,
        /** Prepared by the client, and submitted to the outbox as bytes. */
        SIGNED,
        /** Prepared, stored and settled through the client alone. */
        CLIENT
    }

    final String key;
    final Route route;
    final Author author;
    final DocumentType type;

    /** The create of its document or contract; itself if it is one. */
    final Job origin;

    /** The job that must finish first. */
    final Job previous;

    /** Makes the request from the stored document, which is null for a create and for a contract. */
    final Function<Document, WriteRequest> request;

    final Supplier<Write> write;

    /** Whether something in the plan itself may make it, or an earlier write to its document, fail. */
    boolean mayFail;

    /** All that a client has signed for it, and of that, the versions under its current nonce. */
    final List<SignedTransition> signed = new ArrayList<>();

    final List<SignedTransition> versions = new ArrayList<>();
    final List<Outcome> outcomes = new ArrayList<>();
    /** Whether the application has thrown away a version, against the manual's advice. */
    boolean droppedVersions;

    boolean finished;
    int attempts;

    Job(
            String key,
            Route route,
            Author author,
            DocumentType type,
            Job previous,
            Function<Document, WriteRequest> request,
            Supplier<Write> write) {
        this.key = key;
        this.route = route;
        this.author = author;
        this.type = type;
        this.previous = previous;
        this.origin = previous == null ? this : previous.origin;
        this.request = request;
        this.write = write;
    }

    Optional<Outcome> lastOutcome() {
        return outcomes.isEmpty() ? Optional.empty() : Optional.of(outcomes.get(outcomes.size() - 1));
    }

    @Override
    public String toString() {
        return route + " " + key;
    }
}
