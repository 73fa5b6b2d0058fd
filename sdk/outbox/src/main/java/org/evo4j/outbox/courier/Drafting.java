package org.evo4j.outbox.courier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.client.prepare.Draft;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.state.StateReader;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.intent.DocumentIntents;
import org.evo4j.outbox.intent.Intent;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.ContractTransition;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.Transition;

/** Drafts a step's queued rows against the proved state, so that no fee is paid for a write that is bound to fail. */
final class Drafting {
    private static final int WITNESSES = 3;

    private final Step step;
    private final StateReader state;
    private final List<Row> rows;
    private final Map<Long, Optional<Identifier>> targets = new HashMap<>();
    private final Map<Identifier, Document> documents = new HashMap<>();
    private boolean caughtUp;

    Drafting(Step step, List<Row> rows) {
        this.step = step;
        this.state = step.engine.state();
        this.rows = rows;
        readDocuments();
    }

    /** Reads the documents that the rows act on, with one query for each type. */
    private void readDocuments() {
        documents.clear();
        Map<String, List<Identifier>> byType = new TreeMap<>();
        for (Row row :
                rows.stream().filter(row -> row.intent().kind().needsDocument()).toList()) {
            Optional<Identifier> id = row.documentId()
                    .or(() -> documentOf(row.intent().earlierKey().orElseThrow()));
            targets.put(row.seq(), id);
            id.ifPresent(byType.computeIfAbsent(row.intent().typeName(), name -> new ArrayList<>())::add);
        }
        byType.forEach((name, ids) -> type(name)
                .filter(any -> !ids.isEmpty())
                .ifPresent(type -> documents.putAll(
                        state.documents(type, ids, step.deadline()).value())));
    }

    /** Drafts the same operation as a row's latest bytes. */
    static Draft again(Step step, Row row) {
        Transition earlier = row.latest().transition();
        return earlier instanceof DocumentTransition write
                ? Draft.again(write, step.typeOf(row).orElseThrow())
                : step.engine.contractDrafts().again((ContractTransition) earlier);
    }

    /**
     * Drafts a row.
     *
     * @throws ValidationException if it breaks a rule
     * @throws RefusedException if the state rules it out
     */
    Draft draft(Row row) {
        try {
            return attempt(row);
        } catch (RefusedException e) {
            if (caughtUp) {
                throw e;
            }
            // A refusal is final, so it must not rest on one node that is a few blocks behind.
            for (int i = 0; i < WITNESSES; i++) {
                state.latestBlock(step.deadline());
            }
            caughtUp = true;
            readDocuments();
            return attempt(row);
        }
    }

    private Draft attempt(Row row) {
        Intent intent = row.intent();
        // After a lost nonce the revision stays as first signed, so that a rival's change is never overwritten.
        boolean again = row.attempt().count() > 0;
        if (intent.kind() == Intent.Kind.CONTRACT_CREATE || intent.kind() == Intent.Kind.CONTRACT_UPDATE) {
            return again ? again(step, row) : contract(intent);
        }
        Document stored = intent.kind().needsDocument() ? stored(row) : null;
        if (again) {
            return again(step, row);
        }
        Identifier contractId = step.lane.contractId().orElseThrow();
        DocumentType type = type(intent.typeName())
                .orElseThrow(() -> refusal(ErrorKind.INVALID_DOCUMENT_TYPE, intent.typeName(), contractId));
        Preparer preparer = step.engine.preparer();
        Function<DocumentType, Draft> draft = version ->
                DocumentIntents.draft(intent, version, stored, preparer.entropy(intent.options()), step.protocol());
        if (!type.references().isEmpty()) {
            DocumentIntents.content(intent, type)
                    .ifPresent(content -> preparer.checkReferences(content, intent.options(), step.deadline()));
        }
        try {
            return draft.apply(type);
        } catch (ValidationException e) {
            // It was valid when submitted, perhaps under a newer contract than the cached one.
            return draft.apply(
                    state.currentContract(contractId, step.deadline()).documentType(type.name()));
        }
    }

    private Draft contract(Intent intent) {
        DataContract contract = DataContract.fromBytes(intent.payload().toArray());
        Identifier author = step.lane.ownerId();
        return intent.kind() == Intent.Kind.CONTRACT_CREATE
                ? step.engine.contractDrafts().create(contract, author, step.protocol())
                : step.engine
                        .contractDrafts()
                        .update(
                                state.currentContract(contract.id(), step.deadline()),
                                contract,
                                author,
                                step.protocol());
    }

    private Document stored(Row row) {
        Identifier id = targets.getOrDefault(row.seq(), Optional.empty())
                .orElseThrow(() -> new ValidationException(
                        "write",
                        List.of(new Violation(
                                "",
                                "the write '" + row.intent().earlierKey().orElse("")
                                        + "' that names its document has not committed"))));
        Document stored =
                Optional.ofNullable(documents.get(id)).orElseThrow(() -> refusal(ErrorKind.DOCUMENT_NOT_FOUND, id));
        if (row.intent().kind() != Intent.Kind.PURCHASE && !stored.ownerId().equals(step.lane.ownerId())) {
            throw refusal(ErrorKind.DOCUMENT_OWNER_ID_MISMATCH, id, step.lane.ownerId(), stored.ownerId());
        }
        long revision = stored.revision().orElse(1);
        long wanted = row.intent().kind() == Intent.Kind.REPLACE ? row.intent().number() : 0;
        if (row.attempt().count() > 0
                && row.latest().transition() instanceof DocumentTransition write
                && write.action() instanceof DocumentAction.Revising change) {
            wanted = change.revision();
        }
        if (wanted != 0 && wanted != revision + 1) {
            throw refusal(ErrorKind.INVALID_DOCUMENT_REVISION, id, Unsigned.of(revision), Unsigned.of(wanted));
        }
        return stored;
    }

    /** A create that has not committed names no document; any other write names the one it was aimed at. */
    private Optional<Identifier> documentOf(String key) {
        Optional<Row> earlier = step.shop.store().find(List.of(key)).stream().findFirst();
        while (earlier.filter(row ->
                        row.documentId().isEmpty() && row.intent().earlierKey().isPresent())
                .isPresent()) {
            Row row = earlier.get();
            earlier = step.shop.store().find(List.of(row.intent().earlierKey().orElseThrow())).stream()
                    .filter(older -> older.seq() < row.seq())
                    .findFirst();
        }
        return earlier.filter(
                        row -> row.phase() == Phase.COMMITTED || row.intent().kind() != Intent.Kind.CREATE)
                .flatMap(Row::documentId);
    }

    private Optional<DocumentType> type(String name) {
        return state.type(step.lane.contractId().orElseThrow(), name, step.deadline());
    }

    private static RefusedException refusal(ErrorKind kind, Object... fields) {
        return new RefusedException(ConsensusError.of(kind, fields));
    }
}
